package infer

import "slices"

// An event is what a column of times records. Its text describes it to the user.
type event string

const (
	ordered      event = "a time of ordering"
	plain        event = "a time"
	accepted     event = "a time of accepting or starting"
	pickedUp     event = "a time of picking up"
	delivered    event = "a time of delivery"
	promised     event = "a promise"
	estimated    event = "an estimate"
	windowOpens  event = "the start of a window"
	windowCloses event = "the end of a window"
	wholeWindow  event = "a window"
	lasting      event = "a length of time"
	otherEvent   event = "the time of something else"
	unknownEvent event = "a time of an unknown kind"
)

// event tells from its name what a column of times records. The first case that fits wins, so
// "order_picked_up" is a pick-up, and "estimated_pickup" promises the customer nothing.
func (c *column) event() event {
	n := c.name
	forDelivery := n.has(delivery, customer, arriving)
	isWindow := n.has(window) || forDelivery && n.has(estimate, promise, ordering) && n.has(from, to) ||
		n.has(promise) && n.has(from, opening)
	isBare := n.without(from, to, delivery, clockTime) == "" // as in "deliver_by"
	switch {
	case n.has(duration, seconds, minutes, service) && !c.hasDate():
		return lasting
	case n.has(unrelated):
		return otherEvent
	case n.has(leaving, origin) && !n.has(ordering):
		return pickedUp
	case c.mostly(c.spans):
		return wholeWindow
	case n.has(earliest), isWindow && n.has(opening, from), isBare && n.has(from):
		return windowOpens
	case isWindow && n.has(closing, to), isBare && n.has(to):
		return windowCloses
	case n.has(promise):
		return promised
	case n.has(window):
		return wholeWindow
	case n.has(estimate) && !slices.Contains(n, "actual"), len(n) > 1 && n[0] == "requested" && forDelivery:
		return estimated
	case n.has(arriving, closing):
		return delivered
	case n.has(ordering):
		return ordered
	case n.has(accepting, opening):
		return accepted
	case n.has(delivery), n.has(customer) && !n.has(order):
		return delivered
	case n.has(courier):
		return otherEvent
	case n.has(order):
		return ordered
	case n.without(clockTime, date, day, period, filler) == "":
		return plain
	}
	return unknownEvent
}

// isTime reports whether the cells are times. A number can be one, as a spreadsheet's serial or as
// epoch seconds, but so many numbers would pass that the name must say so too.
func (c *column) isTime() bool {
	if !c.mostly(len(c.instants)) {
		return false
	}
	if 2*len(c.numbers) < c.filled {
		return true
	}
	n := c.name
	if n.index(identity, number, count) > n.index(clockTime, date) {
		return false // "date_id", but not "booking_id_date"
	}
	// "due" may be a time, but "amount_due" is not.
	namesOnlyEvent := n.has(ordering, promise, estimate, arriving, window, earliest, day) && !n.has(unknown)
	return n.has(clockTime, date) || c.hasDate() && namesOnlyEvent
}

// looksLike describes a column that is, or is named like, one of times. For any other it returns "".
func (c *column) looksLike() string {
	switch {
	case c.isTime():
		return string(c.event())
	case c.name.has(clockTime, date) && c.filled > 0 && c.event() == lasting:
		return string(lasting)
	case c.name.has(clockTime, date) && c.filled > 0:
		return "by its name, but its cells cannot be read as times"
	}
	return ""
}
