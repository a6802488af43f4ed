package route

// An edit saves each trip and vehicle when it first touches it, so undoing costs no more than editing did.

// touch must come before any edit of t.
func (s *State) touch(t *Trip) {
	t.itinerary.fresh = false
	if !t.touched {
		s.save(t)
	}
}

func (s *State) save(t *Trip) {
	t.touched = true
	saved := &t.saved
	saved.fleet = t.Fleet
	saved.vehicle = t.Vehicle
	saved.summary = t.Summary
	saved.stops = append(saved.stops[:0], t.Stops...)
	if s.Model.Has.Clocks {
		saved.clocks = append(saved.clocks[:0], t.Clocks...)
	}
	s.TouchedTrips = append(s.TouchedTrips, t)
	if t.Vehicle != nil {
		s.touchVehicle(t.Vehicle)
	}
}

func (s *State) touchVehicle(v *Vehicle) {
	if v.touched {
		return
	}
	v.touched = true
	v.saved.fleet = v.Fleet
	v.saved.bill = v.Bill
	v.saved.turns = append(v.saved.turns[:0], v.Turns...)
	s.TouchedVehicles = append(s.TouchedVehicles, v)
}

func (s *State) touchAbsent() {
	if !s.absentTouched {
		s.absentTouched = true
		s.savedAbsent = append(s.savedAbsent[:0], s.Absent...)
	}
}

// Commit keeps the edits.
func (s *State) Commit() {
	s.Commits++
	for _, v := range s.TouchedVehicles {
		v.unrecorded = true
		for k := range v.Turns {
			v.Turns[k].Trip.Revision = s.Commits
		}
	}
	s.Committed = s.Totals
	s.endEdit()
}

// Undo takes back every edit since the last commit, at which no order may have been waiting in Removed.
func (s *State) Undo() {
	for _, t := range s.TouchedTrips {
		s.bookSpace(t, -1)
		saved := &t.saved
		t.Fleet = saved.fleet
		t.Vehicle = saved.vehicle
		t.Summary = saved.summary
		t.itinerary.fresh = false
		t.peaks = t.peaks[:0]
		t.Stops, saved.stops = saved.stops, t.Stops
		if s.Model.Has.Clocks {
			t.Clocks, saved.clocks = saved.clocks, t.Clocks
		}
		if t.Vehicle != nil {
			s.bookSpace(t, +1)
			s.locate(t, 1)
			s.Room[t.ID+Unplaced] = t.Fleet.Capacity - t.Summary.Load
		}
	}
	for _, v := range s.TouchedVehicles {
		s.account(v, -1)
		v.Fleet = v.saved.fleet
		v.Bill = v.saved.bill
		v.gaps = v.gaps[:0]
		v.Turns, v.saved.turns = v.saved.turns, v.Turns
		s.account(v, +1)
	}
	if s.absentTouched {
		s.Absent, s.savedAbsent = s.savedAbsent, s.Absent
		for i, c := range s.Absent {
			s.Where[c] = Position{IsAbsent, int32(i)}
		}
	}
	s.Totals = s.Committed
	s.Estimating = false
	s.Removed = s.Removed[:0]
	s.endEdit()
}

// endEdit makes emptied trips and vehicles spare. Until now Undo had to be able to find them.
func (s *State) endEdit() {
	for _, t := range s.TouchedTrips {
		t.touched = false
		if t.Vehicle == nil {
			s.spareTrips = append(s.spareTrips, t)
		}
	}
	for _, v := range s.TouchedVehicles {
		v.touched = false
		if len(v.Turns) == 0 {
			s.spareVehicles = append(s.spareVehicles, v)
		}
	}
	s.TouchedTrips = s.TouchedTrips[:0]
	s.TouchedVehicles = s.TouchedVehicles[:0]
	s.CutNeighbours = s.CutNeighbours[:0]
	s.absentTouched = false
}
