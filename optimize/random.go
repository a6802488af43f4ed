package optimize

import "math/bits"

// random is the wyrand generator. The search draws dozens of numbers a microsecond, and
// unlike math/rand's methods these inline.
type random struct{ state uint64 }

func (r *random) next() uint64 {
	r.state += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(r.state, r.state^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below returns an integer in [0, n).
func (r *random) below(n int) int { return int((r.next() >> 32) * uint64(n) >> 32) }

// unit returns a number in [0, 1).
func (r *random) unit() float64 { return float64(int64(r.next()>>11)) / (1 << 53) }

func (r *random) chance(p float64) bool { return r.unit() < p }

func (r *random) shuffle(nodes []int32) {
	for i := len(nodes) - 1; i > 0; i-- {
		j := r.below(i + 1)
		nodes[i], nodes[j] = nodes[j], nodes[i]
	}
}
