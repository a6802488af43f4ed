package sketch

// addGapsBeside puts the gaps before and after so many of an order's neighbours on the board.
func (k *Sketch) addGapsBeside(order int32, neighbours int) {
	where, step, near := k.state.Where, k.step, k.near[order]
	for _, c := range near[:min(len(near), neighbours)] {
		if at := where[c]; at.Trip >= 0 {
			o := &k.outlines[at.Trip]
			if n := int(uint32(at.At) / lanes); o.sections[n].step != step {
				k.addSection(o, n)
			}
			if n := int(uint32(at.At-1) / lanes); o.sections[n].step != step {
				k.addSection(o, n)
			}
		}
	}
}

// addSections puts those of sections first to last on the board that are not there yet.
func (k *Sketch) addSections(o *outline, first, last int) {
	for n := first; n <= last; n++ {
		if o.sections[n].step != k.step {
			k.addSection(o, n)
		}
	}
}

// addSection puts a section on the board, with its trip, if there is room.
func (k *Sketch) addSection(o *outline, n int) {
	b := &k.board
	if b.count >= fullBoard || o.step != k.step && !k.addTrip(o) {
		return
	}
	at := b.count % maxBlocks
	b.count++
	section, t := &o.sections[n], &k.trips[o.onBoard]
	section.step, section.onBoard = k.step, at
	b.blocks[at] = section.gaps
	if k.query.windows {
		b.clocks[at] = section.times
	}
	b.owner[at] = uint8(o.onBoard)
	k.vacant[at] = section.vacant
	t.blocks |= 1 << at
	t.open |= uint64(min(section.vacant, 1)) << at
}

// addTrip puts a trip's account on the board, and reports whether there was room.
func (k *Sketch) addTrip(o *outline) bool {
	at := len(k.trips)
	if at == maxTrips {
		return false
	}
	o.step, o.onBoard = k.step, at
	k.trips = k.trips[:at+1]
	t := &k.trips[at]
	*t = o.trip
	t.day = int32(at)
	k.worked[at] = 0
	has := &k.model.Has
	for i := 0; has.SeveralTrips && i < at; i++ {
		if k.trips[i].vehicle == t.vehicle {
			t.day = k.trips[i].day
		}
	}
	if d := k.fleets[t.fleet].facility; has.FacilityLimits && k.room[d].step != k.step {
		k.room[d] = spare{k.step, k.state.FacilityRoom(d)}
	}
	return true
}
