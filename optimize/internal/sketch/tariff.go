package sketch

// quote sets each trip's tariff for node v.
func (k *Sketch) quote(v int32) {
	n, w, has := &k.nodes[v], &k.weights, &k.model.Has
	if q := &k.query; q.windows {
		q.opens, q.closes, q.weight = k.windows[v].opens, k.windows[v].closes, w.time
		if k.timeIn != nil {
			q.timeIn, q.timeOut = k.timeIn[int(v)*k.spots:], k.timeOut[int(v)*k.spots:]
		}
	}
	for i := range k.trips {
		t, tariff := &k.trips[i], &k.board.tariffs[i%maxTrips]
		base := w.load * overflow(n.size, t.room)
		if t.stops == 0 {
			base += t.hire
		}
		if k.priced {
			base += k.priceOf(n, t)
		}
		if has.Sites && !k.model.MayStop(k.model.Fleets[t.fleet], v) {
			base = ample
		}
		if has.FacilityLimits {
			base += w.facility * overflow(n.size, k.room[k.fleets[t.fleet].facility].left)
		}
		if k.query.waits {
			base -= k.fleets[t.fleet].pay * float32(t.wait) // the scan charges all the waiting afresh
		}
		tariff.base, tariff.rate = base, t.rate
		if base >= k.query.limit {
			continue
		}
		if has.Time {
			k.quoteTime(n, t, tariff)
		}
		if has.Ranges && (!has.Time || t.rangeLeft < tariff.allowance) {
			tariff.allowance, tariff.steep = max(t.rangeLeft, 0), w.distance
		}
	}
}

// overflow returns how much of a size does not fit into the room.
func overflow(size, room int64) float32 { return float32(size - min(max(room, 0), size)) }

// quoteTime adds the rules of time to a tariff. The lateness that no gap avoids goes into its base.
func (k *Sketch) quoteTime(n *node, t *trip, tariff *tariff) {
	f := &k.fleets[t.fleet]
	worked := k.worked[t.day%maxTrips]
	was := max(t.late, worked-t.slack)
	start, slack, late := t.start, t.slack, was
	if k.boundedLoading {
		start = max(start, k.release(n, f.facility))
		slack = min(slack, t.latestStart-start)
		late = max(late, start-min(t.deadline, n.deadline))
	}
	stay, loading := n.stay(f), n.size*f.loadTime
	slack -= worked - t.wait + stay + loading
	late = max(late, -slack)
	if k.query.windows {
		depart := start + t.loading + loading
		late = max(late, depart-t.latestDepart)
		tariff.depart, tariff.pace, tariff.stay, tariff.late = float32(depart), f.pace, float32(stay), float32(late)
	}
	if k.query.waits {
		latest := min(t.latestDepart, min(t.lastFreeStart(), n.deadline)+t.loading+loading)
		tariff.earliest, tariff.latest = float32(t.earliestDepart), float32(latest)
		tariff.pay, tariff.perPace = f.pay, t.perPace
	}
	tariff.base += k.weights.time * float32(late-was)
	tariff.allowance, tariff.steep = float32(slack+late)*t.perPace, k.weights.time*t.pace
}

// priceOf returns what a trip asks for a node, but for the detour and the rules.
func (k *Sketch) priceOf(n *node, t *trip) float32 {
	return k.fee(n, &k.fleets[t.fleet]) + t.urgency*n.urgent
}
