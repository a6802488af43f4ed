package crossing

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

var seeds = flag.Int("seeds", 40, "runs of each case with a known answer")

// A curve is the true difference, with the luck that a day brings to all values, and that at one value alone.
type curve struct {
	at          func(x float64) float64
	shared, own float64
	skewed      bool
}

func (c curve) luck(rng *rand.Rand) float64 {
	if c.skewed { // lognormal, with a mean of 0, a deviation of 1 and a skewness of 2.9
		return (math.Exp(0.7*rng.NormFloat64()) - 1.2776) / 1.016
	}
	return rng.NormFloat64()
}

// search runs a search to its end, and counts its steps and rounds.
func (c curve) search(settings Settings, seed int) (s *Search, steps, rounds int) {
	s = New(settings)
	for more := true; more; more = s.Advance() {
		rounds++
		for _, p := range s.Probes {
			for day := len(p.Differences); day < p.Steps; day++ {
				shared := c.luck(stream.New(uint64(seed), "day", day))
				own := c.luck(stream.New(uint64(seed), "value", day, int(math.Float64bits(p.Value)>>20)))
				p.Differences = append(p.Differences, c.at(p.Value)+c.shared*shared+c.own*own)
				steps++
			}
		}
	}
	return s, steps, rounds
}

var unit = Settings{Low: 0, High: 1, Precision: 0.025, Most: 1000}

const root = 0.43

func line(x float64) float64      { return x - root }
func hyperbola(x float64) float64 { return 0.28/(x+0.1) - 0.28/(root+0.1) }
func jump(x float64) float64      { return math.Copysign(0.15, x-root) + 0.1*line(x) }

func TestTheIntervalCoversAKnownCrossing(t *testing.T) {
	for _, c := range []struct {
		name  string
		curve curve
	}{
		{"A line, with luck that values share", curve{at: line, shared: 0.1, own: 0.02}},
		{"A line, with luck of each value's own", curve{at: line, own: 0.1}},
		{"A line, with skewed luck", curve{at: line, shared: 0.07, own: 0.07, skewed: true}},
		{"A line, with little luck", curve{at: line, shared: 0.01, own: 0.01}},
		{"A hyperbola", curve{at: hyperbola, shared: 0.07, own: 0.07}},
		{"A jump", curve{at: jump, shared: 0.04, own: 0.02}},
	} {
		var covered, steps, rounds int
		for seed := range *seeds {
			s, n, r := c.curve.search(unit, seed)
			steps += n
			rounds += r
			found, _ := s.Crossings()
			if len(found) == 1 && found[0].Precise && found[0].Low <= root && root <= found[0].High {
				covered++
			}
		}
		runs := float64(*seeds)
		t.Logf("| %s | %d of %d | %.0f | %.1f |", c.name, covered, *seeds, float64(steps)/runs, float64(rounds)/runs)
		if covered < *seeds*95/100 {
			t.Errorf("%s: covered in %d of %d", c.name, covered, *seeds)
		}
	}
}

func TestNoCrossingAndSeveral(t *testing.T) {
	for seed := range 10 {
		s, _, _ := curve{at: func(x float64) float64 { return -0.1 - x }, shared: 0.05, own: 0.05}.search(unit, seed)
		if found, sign := s.Crossings(); len(found) != 0 || sign != -1 {
			t.Errorf("seed %d: a line below zero gives %+v and the sign %g", seed, found, sign)
		}
		bowl := func(x float64) float64 { return 4 * (x - 0.2) * (x - 0.7) }
		s, _, _ = curve{at: bowl, shared: 0.03, own: 0.03}.search(unit, seed)
		found, _ := s.Crossings()
		if len(found) != 2 || math.Abs(found[0].Value-0.2) > 0.04 || math.Abs(found[1].Value-0.7) > 0.04 ||
			found[0].Below != 1 || found[1].Below != -1 {
			t.Errorf("seed %d: a bowl gives %+v", seed, found)
		}
	}
}

func TestACurveThatIsFlatBesideTheNoiseGetsAWideInterval(t *testing.T) {
	flat := curve{at: func(x float64) float64 { return 0.02 - 0.1*math.Exp(-15*x) }, shared: 0.03, own: 0.1}
	zero := math.Log(5) / 15
	for seed := range 10 {
		s, _, _ := flat.search(Settings{Low: 0, High: 1, Precision: 0.025, Most: 365}, seed)
		found, _ := s.Crossings()
		if len(found) == 0 || found[0].Low > zero || found[0].High < zero || found[0].Below != -1 {
			t.Errorf("seed %d: %+v", seed, found)
		}
	}
}

func TestEqualStrategiesAreLeftUnsettled(t *testing.T) {
	for _, luck := range []float64{0, 0.1} {
		s, steps, _ := curve{at: func(float64) float64 { return 0 }, own: luck}.search(unit, 1)
		found, _ := s.Crossings()
		if len(found) != 1 || found[0].Precise || found[0].Below != 0 || found[0].Low != 0 || found[0].High != 1 {
			t.Errorf("with a luck of %g: %+v", luck, found)
		}
		if luck == 0 && steps != scanValues*scanSteps {
			t.Errorf("an exact tie took %d steps", steps)
		}
	}
}

func TestWithoutNoiseAnyRisingCurveIsBracketed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		settings := Settings{Low: -20, High: 100, Whole: rapid.Bool().Draw(t, "whole"), Most: 50}
		settings.Precision = rapid.Float64Range(0.05, 10).Draw(t, "precision")
		zero := float64(rapid.IntRange(-19, 98).Draw(t, "zero")) + 0.4321
		leap := rapid.SampledFrom([]float64{0, 0.1, 50}).Draw(t, "jump")
		slope := rapid.SampledFrom([]float64{0.01, 1, 30}).Draw(t, "slope above")
		s, _, rounds := curve{at: func(x float64) float64 {
			if x < zero {
				return x - zero
			}
			return leap + slope*(x-zero)
		}}.search(settings, 1)
		found, _ := s.Crossings()
		if len(found) != 1 || !found[0].Precise || found[0].Low > zero || found[0].High < zero || rounds > 25 {
			t.Fatalf("%+v after %d rounds", found, rounds)
		}
		for _, p := range s.Probes {
			if settings.Whole && p.Value != math.Round(p.Value) {
				t.Fatalf("it played %g", p.Value)
			}
		}
	})
}
