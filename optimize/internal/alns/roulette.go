package alns

import (
	"time"

	"github.com/lastmile/lastmile/optimize/internal/random"
)

// A Use counts the steps in which an operator was used, by their outcome.
type Use struct {
	Name     string
	Uses     int
	Time     time.Duration
	Best     int
	Better   int
	Accepted int
}

// An operator is one way to remove, insert or improve.
type operator struct {
	use    Use
	run    func()
	weight float64
	score  float64 // in this segment
	tries  int     // likewise
}

func op(name string, run func()) *operator {
	return &operator{use: Use{Name: name}, run: run, weight: 1}
}

// An outcome is what came of a step.
type outcome int

const (
	newBest outcome = iota
	better
	accepted
	rejected // or no change
)

func (o *operator) credit(result outcome, score float64) {
	o.use.Uses++
	o.tries++
	o.score += score
	switch result {
	case newBest:
		o.use.Best++
	case better:
		o.use.Better++
	case accepted:
		o.use.Accepted++
	case rejected:
	}
}

// A wheel draws operators in proportion to how well they have done.
type wheel []*operator

func (w wheel) draw(r *random.Source) *operator {
	total := 0.0
	for _, o := range w {
		total += o.weight
	}
	left := r.Fraction() * total
	for _, o := range w {
		left -= o.weight
		if left < 0 {
			return o
		}
	}
	return w[len(w)-1]
}

// leastWeight keeps an operator that has had a bad spell in the draw.
const leastWeight = 1e-3

// adapt ends a segment: each weight moves towards its operator's mean score.
func (w wheel) adapt(reaction float64) {
	for _, o := range w {
		if o.tries > 0 {
			o.weight = max((1-reaction)*o.weight+reaction*o.score/float64(o.tries), leastWeight)
		}
		o.score = 0
		o.tries = 0
	}
}

// addWheel makes a wheel of the operators, which the search will adapt and report.
func (a *search) addWheel(operators ...*operator) wheel {
	a.wheels = append(a.wheels, operators)
	return operators
}

// spin draws an operator from a wheel and applies it.
func (a *search) spin(w wheel) { a.apply(w.draw(a.random)) }

// apply runs an operator, which then shares in the step's score.
func (a *search) apply(o *operator) {
	a.inUse = append(a.inUse, o)
	began := time.Now()
	o.run()
	o.use.Time += time.Since(began)
}
