package hierarchy

// A Meeting is the peak of a shortest path, as an index into the steps of each of two climbs.
type Meeting struct{ Weight, Forward, Backward int32 }

// Found reports whether there is a path at all.
func (m Meeting) Found() bool { return m.Weight != unreached }

// Meet joins a forward and a backward climb. Among equally light paths it takes the one with the lowest peak.
func Meet(forward, backward []Step) Meeting {
	best := Meeting{Weight: unreached}
	for i, j := 0, 0; i < len(forward) && j < len(backward); {
		switch up, down := &forward[i], &backward[j]; {
		case up.Rank < down.Rank:
			i++
		case up.Rank > down.Rank:
			j++
		default:
			if weight := up.Weight + down.Weight; weight < best.Weight {
				best = Meeting{weight, int32(i), int32(j)}
			}
			i++
			j++
		}
	}
	return best
}

// Buckets hold many backward climbs by rank, so that one forward climb meets them all in a single pass.
type Buckets struct {
	byRank   map[int32][]entry
	meetings []Meeting
}

type entry struct{ climb, weight, step int32 }

// NewBuckets sorts backward climbs into buckets.
func NewBuckets(backward [][]Step) *Buckets {
	b := &Buckets{byRank: map[int32][]entry{}, meetings: make([]Meeting, len(backward))}
	for climb, steps := range backward {
		for i, step := range steps {
			b.byRank[step.Rank] = append(b.byRank[step.Rank], entry{int32(climb), step.Weight, int32(i)})
		}
	}
	return b
}

// Meet returns what [Meet] would for each backward climb. The result is valid until the next call.
func (b *Buckets) Meet(forward []Step) []Meeting {
	meetings := b.meetings
	for i := range meetings {
		meetings[i] = Meeting{Weight: unreached}
	}
	for i, step := range forward {
		for _, e := range b.byRank[step.Rank] {
			if weight := step.Weight + e.weight; weight < meetings[e.climb].Weight {
				meetings[e.climb] = Meeting{weight, int32(i), e.step}
			}
		}
	}
	return meetings
}
