package session

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/protocol/wire"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// A request is something that a policy asks while it decides. Its fields are those of the message.
type request interface {
	// answer returns a struct with the fields of the reply.
	answer(ctx context.Context, obs *policy.Observation) (any, error)
}

var requests = map[string]func() request{
	"route":        func() request { return &route{} },
	"urgent":       func() request { return &urgent{} },
	"sample":       func() request { return &sample{} },
	"travel":       func() request { return &travel{} },
	"launch_stops": func() request { return &launchStops{} },
	"ahead":        func() request { return &ahead{} },
	"mend":         func() request { return &mend{} },
	"forecast":     func() request { return &forecast{} },
}

// A refusal is a fault in a request. The policy is told, and may go on.
type refusal struct{ Message string }

func (r refusal) Error() string { return r.Message }

func refuse(format string, args ...any) error { return refusal{fmt.Sprintf(format, args...)} }

func (s *Session) serve(ctx context.Context, obs *policy.Observation, m wire.Message, blank func() request) error {
	r := blank()
	if err := s.codec.Decode(m, r); err != nil {
		return s.Send("refused", refusal{err.Error()})
	}
	reply, err := r.answer(ctx, obs)
	var refused refusal
	switch {
	case errors.As(err, &refused):
		return s.Send("refused", refused)
	case err != nil:
		return err
	}
	return s.Send("answer", reply)
}

type route struct{ Orders []string }

func (r *route) answer(ctx context.Context, obs *policy.Observation) (any, error) {
	waiting := make(map[string]*policy.Order, len(obs.Orders))
	for i := range obs.Orders {
		waiting[obs.Orders[i].ID] = &obs.Orders[i]
	}
	orders := make([]policy.Order, len(r.Orders))
	for i, id := range r.Orders {
		if waiting[id] == nil {
			return nil, refuse("the order %q is not among those waiting, or is listed twice", id)
		}
		orders[i] = *waiting[id]
		delete(waiting, id)
	}
	trips, err := obs.Route(ctx, orders)
	return struct{ Trips []policy.Trip }{trips}, err
}

type urgent struct{}

// answer lists the orders that are due today, and for which a quick plan at the next decision has no room.
func (*urgent) answer(ctx context.Context, obs *policy.Observation) (any, error) {
	due := slices.DeleteFunc(slices.Clone(obs.Orders), func(o policy.Order) bool { return o.Due > obs.Day })
	var trips []policy.Trip
	var err error
	if !math.IsInf(obs.Next, 1) {
		trips, err = atNextDecision(*obs).Route(ctx, due)
	}
	canWait := map[string]bool{}
	for _, trip := range trips {
		for _, stop := range trip.Stops {
			canWait[stop.Order] = true
		}
	}
	var reply struct{ Orders []string }
	for _, o := range due {
		if !canWait[o.ID] {
			reply.Orders = append(reply.Orders, o.ID)
		}
	}
	return reply, err
}

// atNextDecision returns the observation as it would be if nothing went now, with a search that only inserts.
func atNextDecision(obs policy.Observation) *policy.Observation {
	obs.Scenario = obs.Scenario.Clone()
	obs.Scenario.Search.Effort = 0
	obs.Scenario.Search.TimeLimit = 0
	obs.Now = obs.Next
	calendar := obs.Scenario.Calendar
	obs.Next = calendar.Seen(obs.Now + calendar.Slot/2)
	return &obs
}

type sample struct {
	Number int
	Day    *int
}

func (r *sample) answer(_ context.Context, obs *policy.Observation) (any, error) {
	day := obs.Day
	if r.Day != nil {
		day = *r.Day
	}
	switch {
	case !obs.Scenario.HasPast():
		return nil, refuse("%v", policy.ErrNoPast)
	case r.Number < 0 || day < 1:
		return nil, refuse("there is no sample %d of day %d; samples count from 0, and days from 1", r.Number, day)
	}
	return struct{ Orders []scenario.Order }{obs.Scenario.Sample(obs.Seed, r.Number, day)}, nil
}

// maxPlaces keeps the reply to a travel request within memory.
const maxPlaces = 3000

type travel struct {
	Fleet  int
	Places []scenario.Place
}

func (r *travel) answer(ctx context.Context, obs *policy.Observation) (any, error) {
	fleet, err := fleetOf(obs, r.Fleet)
	if err != nil {
		return nil, err
	}
	if len(r.Places) > maxPlaces {
		return nil, refuse("it lists %d places, above the limit of %d", len(r.Places), maxPlaces)
	}
	if err := checkPlaces(obs, r.Places...); err != nil {
		return nil, err
	}
	km, seconds, err := obs.Scenario.Travel.Matrices(ctx, fleet.Vehicle, r.Places)
	return struct{ Km, Seconds [][]float64 }{km, seconds}, err
}

type launchStops struct {
	Fleet int
	Place scenario.Place
}

func (r *launchStops) answer(_ context.Context, obs *policy.Observation) (any, error) {
	fleet, err := fleetOf(obs, r.Fleet)
	if err := errors.Join(err, checkPlaces(obs, r.Place)); err != nil {
		return nil, err
	}
	return struct{ Places []scenario.Place }{obs.Scenario.LaunchStops(fleet, r.Place)}, nil
}

func fleetOf(obs *policy.Observation, i int) (*scenario.Fleet, error) {
	fleets := obs.Scenario.Strategy.Fleets
	if i < 0 || i >= len(fleets) {
		return nil, refuse("there is no fleet %d; the strategy has %d, counted from 0", i, len(fleets))
	}
	return &fleets[i], nil
}

func checkPlaces(obs *policy.Observation, places ...scenario.Place) error {
	unlabelled := func(p scenario.Place) bool { return p.Location == "" }
	if obs.Scenario.Travel.Metric == "matrix" && slices.ContainsFunc(places, unlabelled) {
		return refuse("travel is by matrix, so each place needs its location")
	}
	return nil
}

type ahead struct{ Fleet, Trip int }

func (r *ahead) answer(_ context.Context, obs *policy.Observation) (any, error) {
	if _, err := fleetOf(obs, r.Fleet); err != nil {
		return nil, err
	}
	trips := obs.Fleets[r.Fleet].Trips
	if r.Trip < 0 || r.Trip >= len(trips) {
		return nil, refuse("there is no trip %d; the fleet has %d that are not back, counted from 0",
			r.Trip, len(trips))
	}
	return struct{ Ahead []policy.Call }{trips[r.Trip].Ahead}, nil
}

type mend struct{}

func (*mend) answer(ctx context.Context, obs *policy.Observation) (any, error) {
	revisions, err := obs.Mend(ctx)
	return struct{ Revisions []policy.Revision }{revisions}, err
}

type forecast struct{ Revision policy.Revision }

func (r *forecast) answer(_ context.Context, obs *policy.Observation) (any, error) {
	progress, err := obs.Forecast(r.Revision)
	if err != nil {
		return nil, refuse("%v", err)
	}
	return struct{ Progress policy.Progress }{progress}, nil
}
