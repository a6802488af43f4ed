package order

import "testing"

func TestMovingAnOrderKeepsTheMomentOfPlacing(t *testing.T) {
	o := Order{Day: 3, Placed: 23 * 3600}
	o.Move(1)
	if o.Day != 4 || o.Placed != -3600 {
		t.Errorf("got day %d at %g, want an hour before day 4", o.Day, o.Placed)
	}
}
