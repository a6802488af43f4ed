package scenario

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario/internal/spacefill"
)

// A Range is the values over which a numeric key is drawn or searched. Durations and clock times are in seconds,
// and all else is in the file's own units of measure.
type Range struct {
	Key       string
	Low, High float64
	Whole     bool // the key takes only whole numbers

	mode     float64 // NaN if the range is even
	notation notation
	field    config.Field // where it was written
}

// A notation is a way to write a quantity.
type notation string

const (
	asNumber   notation = "a number"
	asDuration notation = "a duration"
	asClock    notation = "a clock time"
)

// quantityOf reads a number, a duration or a clock time. The notation is empty for anything else.
func quantityOf(n *config.Node) (float64, notation) {
	f := config.Read(n, "").Field("")
	none := math.NaN()
	if x := f.Between(-config.Largest, config.Largest, none); !math.IsNaN(x) {
		return x, asNumber
	}
	if x := f.Duration(none); !math.IsNaN(x) {
		return x, asDuration
	}
	if x := f.Clock(none); !math.IsNaN(x) {
		return x, asClock
	}
	return none, ""
}

// readRange reads a table of low, high and perhaps mode. It notes any fault in f.
func readRange(key string, f config.Field) Range {
	t := f.Table()
	const example = `write the range as { low = 20, high = 35 }`
	low, high, mode := t.Field("low").Need(example), t.Field("high").Need(example), t.Field("mode")
	r := Range{Key: key, mode: math.NaN(), field: f}
	if !low.Present() || !high.Present() {
		return r
	}
	r.Low, r.notation = quantityOf(low.Node())
	if r.notation == "" {
		low.Fail(`is %v; it must be a number, a duration such as "90s" or a clock time`, low.Node().Plain())
		return r
	}
	likeLow := func(end config.Field) float64 {
		x, written := quantityOf(end.Node())
		if written != r.notation {
			end.Fail("is %v; it must be %s, as low is", end.Node().Plain(), r.notation)
			return math.NaN()
		}
		return x
	}
	r.High = likeLow(high)
	if r.High <= r.Low {
		f.Fail("runs from %v to %v; put the lower end first, and make them differ",
			low.Node().Plain(), high.Node().Plain())
	}
	if mode.Present() {
		r.mode = likeLow(mode)
	}
	if r.Low < r.High && (r.mode < r.Low || r.mode > r.High) {
		mode.Fail("is %v; it must lie between low and high", mode.Node().Plain())
	}
	// Only a policy knows the kinds of its parameters, so these go by how they are written.
	_, wholeLow := low.Node().Plain().(int64)
	_, wholeHigh := high.Node().Plain().(int64)
	r.Whole = r.notation == asClock || r.ofPolicy() && wholeLow && wholeHigh && r.High-r.Low > 1
	return r
}

func (r Range) ofPolicy() bool { return strings.HasPrefix(r.Key, "policy.") }

func (r Range) shape() spacefill.Range {
	return spacefill.Range{Low: r.Low, High: r.High, Mode: r.mode, Whole: r.Whole}
}

// setIn returns the tree with the range's key at x.
func (r Range) setIn(root *config.Node, x float64) (*config.Node, error) {
	switch r.notation {
	case asDuration:
		return r.write(root, time.Duration(math.Round(x*float64(time.Second))).String())
	case asClock:
		return r.write(root, input.FormatClock(x))
	default:
		return r.write(root, x)
	}
}

func (r Range) write(root *config.Node, value any) (*config.Node, error) {
	return set(root, config.SplitKey(r.Key), config.Value(r.field.Node().Origin, value))
}

// unvaried are the keys and tables that say what is played, and not what the world is like.
var unvaried = []string{
	"format", "name", "extends", "seed", "sweep", "uncertain", "calendar.days", "calendar.replications",
	"service.served",
}

// checkKey refuses a key that is swept, or whose present value shows that it is not a number.
func (r Range) checkKey(root *config.Node) error {
	covers := func(key string) bool { return strings.HasPrefix(r.Key+".", key+".") }
	path := config.SplitKey(r.Key)
	if slices.Contains(path, "") || slices.ContainsFunc(unvaried, covers) {
		return r.field.Errorf("cannot have a range; name an input such as demand.per_day")
	}
	for _, key := range root.Get("sweep").Keys() {
		if covers(key) && key != "strategy" && key != "policy" {
			return r.field.Errorf("is also swept, as sweep.%s; remove one of the two", key)
		}
	}
	present := root.Get(path...)
	if present == nil {
		return nil
	}
	if present.Items() != nil {
		return r.field.Errorf("is a list, not a number; name one of its items, as in %s.1", r.Key)
	}
	if _, written := quantityOf(present); written == "" {
		return r.notNumber()
	}
	return nil
}

func (r Range) notNumber() error {
	return r.field.Errorf("is not a number, so it has no range; list its values under [sweep] instead")
}
