package optimize

import "time"

// An operator is one way to remove, insert or improve.
type operator struct {
	OperatorUse
	run func()

	weight float64
	score  float64 // in this segment
	tries  int
}

// A wheel draws operators in proportion to how well they have done.
type wheel []*operator

func op(name string, run func()) *operator {
	return &operator{OperatorUse: OperatorUse{Name: name}, run: run, weight: 1}
}

// An outcome is what came of an iteration.
type outcome int

const (
	newBest outcome = iota
	better
	accepted
	rejected // or no change
)

func (w wheel) draw(r *random) *operator {
	total := 0.0
	for _, o := range w {
		total += o.weight
	}
	left := r.unit() * total
	for _, o := range w {
		if left -= o.weight; left < 0 {
			return o
		}
	}
	return w[len(w)-1]
}

func (o *operator) apply() {
	began := time.Now()
	o.run()
	o.Time += time.Since(began)
}

func (o *operator) credit(result outcome, score float64) {
	o.Uses++
	o.tries++
	o.score += score
	switch result {
	case newBest:
		o.Best++
	case better:
		o.Better++
	case accepted:
		o.Accepted++
	case rejected:
	}
}

// leastWeight keeps an operator that has had a bad spell in the draw.
const leastWeight = 1e-3

// adapt ends a segment: each weight moves towards its operator's mean score.
func (w wheel) adapt(reaction float64) {
	for _, o := range w {
		if o.tries > 0 {
			o.weight = max((1-reaction)*o.weight+reaction*o.score/float64(o.tries), leastWeight)
		}
		o.score, o.tries = 0, 0
	}
}
