package scenario

import "github.com/lastmile/lastmile/internal/plumbing/config"

// Doorstep is what happens at a stop. The zero value has every stop take its time, and everyone at home.
type Doorstep struct {
	TimeCV      float64 // the spread of a lognormal factor of mean 1 on the time at each stop
	AbsentShare float64 // of the attempts at a door
	WhenAbsent  string  // NextDay, ToPoint or GiveUp
	MaxAttempts int     // under NextDay
	SharedStops bool    // consecutive orders at one place pay one stop time
}

// What becomes of an order whose customer is out.
const (
	NextDay = "next-day"
	ToPoint = "point"
	GiveUp  = "give-up"
)

// retries reports whether an order can come back for another attempt.
func (d Doorstep) retries() bool {
	return d.AbsentShare > 0 && d.WhenAbsent == NextDay && d.MaxAttempts > 1
}

func readDoorstep(t *config.Table) Doorstep {
	return Doorstep{
		TimeCV:      t.Field("time_cv").Between(0, maxVariation, 0),
		AbsentShare: t.Field("absent_share").Between(0, 1, 0),
		WhenAbsent:  t.Field("when_absent").Choice(NextDay, ToPoint, GiveUp),
		MaxAttempts: t.Field("max_attempts").Whole(1, 100, 2),
		SharedStops: t.Field("shared_stops").Bool(false),
	}
}

// checkDoorstep faults a strategy that has nowhere to take the orders of absent customers.
func checkDoorstep(t *config.Table, s *Scenario) {
	if s.Doorstep.WhenAbsent == ToPoint && len(s.Strategy.Points) == 0 {
		t.Field("when_absent").Fail(`is "point", but the strategy %s has no points; give it some, or choose %q or %q`,
			s.Strategy.Name, NextDay, GiveUp)
	}
}
