package infer

// guessID finds the column that names the order, and not its customer or courier.
func (g *guesser) guessID() {
	g.assign("id", g.best(func(c *column) int {
		n := c.name
		unique := c.mostly(len(c.distinct))
		// A log may have a row for each item, but a column with few values names something else.
		if 10*c.filled < 9*g.rows || 10*len(c.distinct) < c.filled || c.whole < len(c.numbers) && !c.usualFor("id") {
			return 0
		}
		switch {
		case c.usualFor("id"):
			return 4
		case !n.has(identity, number) || n.has(customer, origin, courier, clockTime, date, count):
			return 0
		case n.has(order, ordering):
			return 3
		case n.has(delivery, parcel) && (n.has(identity) || unique):
			return 2
		case unique && n.without(identity, number) == "":
			return 1
		}
		return 0
	}))
}

// guessAmounts finds the parcels, the time at the door and the days that an order may wait.
func (g *guesser) guessAmounts() {
	counts := func(c *column) bool { return c.mostly(c.whole) && 2*c.filled > g.rows }
	g.assign("parcels", g.best(func(c *column) int {
		countsParcels := c.name.has(parcel) && c.name.without(parcel, count, number, filler) == ""
		switch {
		case !counts(c):
			return 0
		case countsParcels && quantile(c.numbers, 0.5) <= 100:
			return 2
		case c.usualFor("parcels"):
			return 1
		}
		return 0
	}))
	atDoor := func(unit meaning) *column {
		return g.first(func(c *column) bool {
			asClock := unit == seconds && c.hasClock() && !c.hasDate() && quantile(c.instants, 0.9) < 3*3600
			return c.name.has(service) && (c.name.has(unit) && c.mostly(len(c.numbers)) || asClock &&
				len(c.numbers) == 0)
		})
	}
	if g.roles["service_min"] == nil && !g.assign("service_s", atDoor(seconds)) && g.roles["service_s"] == nil {
		g.assign("service_min", atDoor(minutes))
	}
	for _, role := range []string{"max_delay_days", "pickup_parcels", "weight_kg", "volume_l"} {
		g.assign(role, g.first(func(c *column) bool { return c.usualFor(role) }))
	}
}
