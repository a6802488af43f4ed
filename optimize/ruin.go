package optimize

// ruin removes strings of consecutive stops from the trips that pass near seed: the string
// removal of Christiaens and Vanden Berghe (2020). Absent orders nearby get another try.
func (s *state) ruin(seed int32) {
	if s.shared {
		s.ruinVisits(seed)
		return
	}
	trips := max(len(s.trips)-len(s.spareTrips), 1)
	longest := min(maxString, max(float64(s.orders()-len(s.absent))/float64(trips), 1))
	strings := 1 + int(s.random.unit()*max(4*meanRemoved/(1+longest)-1, 2))
	recalls := 3
	s.visitMark++
	near := s.near[seed]
	for i := -1; i < len(near) && strings > 0; i++ {
		c := seed
		if i >= 0 {
			c = near[i]
		}
		switch id := s.where[c].trip; {
		case id == isAbsent && recalls > 0:
			s.recall(c)
			recalls--
		case id >= 0 && s.trips[id].mark != s.visitMark:
			s.trips[id].mark = s.visitMark
			s.removeString(s.trips[id], int(s.where[c].at), longest)
			strings--
		}
	}
}

// removeString removes a string that covers stop at. A split string spares a run in its middle.
func (s *state) removeString(t *trip, at int, longest float64) {
	size := t.size()
	length := min(1+int(s.random.unit()*min(float64(size), longest)), size)
	spared := 0
	if length > 1 && length < size && s.random.chance(splitShare) {
		for spared = 1; length+spared < size && !s.random.chance(splitStop); {
			spared++
		}
	}
	total := length + spared
	low, high := max(1, at-total+1), min(at, size-total+1)
	from := low + s.random.below(high-low+1)
	if spared == 0 {
		s.cut(t, from, from+length)
	} else {
		head := 1 + s.random.below(length-1)
		s.cut(t, from+head+spared, from+total)
		s.cut(t, from, from+head)
	}
	s.settle(t.vehicle)
}
