package planner

import (
	"math"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// launchOptions returns the ways to send t on by robot or drone.
func (m *model) launchOptions(t *Task) []optimize.Option {
	var options []optimize.Option
	for i := range m.scenario.Strategy.Fleets {
		for _, stop := range m.scenario.LaunchStops(&m.scenario.Strategy.Fleets[i], t.Place) {
			if option, possible := m.launchOption(t, i, stop); possible {
				options = append(options, option)
			}
		}
	}
	return options
}

// launchOption describes the sorties that take t from a stop to its door. Each is as long as
// a full one, so the engine can only be quicker.
func (m *model) launchOption(t *Task, fleet int, stop scenario.Place) (_ optimize.Option, possible bool) {
	f := &m.scenario.Strategy.Fleets[fleet]
	v := f.Carrier
	size := float64(t.volume())
	out, back := m.scenario.Travel.Sortie(v, stop, t.Place)
	holds := v.Holds(&t.Order)
	if holds < 1 {
		return optimize.Option{}, false
	}
	sorties := max(math.Ceil(max(size, float64(t.PickupParcels))/holds), 1)
	flight := out / v.Speed * 3600
	lead := v.LoadTime*min(size, holds) + flight
	paid := lead + v.StopTime + t.Service + back/v.Speed*3600
	recharge := v.Refuelling(out + back)

	// The window moves back from the door to the stop: its end by all that can come before the last arrival.
	earliest, latest := m.window(t)
	earliest = max(earliest-flight, 0)
	latest = latest - f.Vehicle.StopTime - (math.Ceil(sorties/float64(f.Carried))-1)*(paid+recharge) - lead
	if latest < earliest {
		return optimize.Option{}, false
	}
	site := m.site(Stop{Kind: Launch, Place: stop}, 0, fleet, func() optimize.Site {
		return optimize.Site{
			Place:    m.place(stop),
			Carriers: f.Carried,
			Fleets:   m.fleetsWhere(func(g Group) bool { return g.Fleet == fleet }),
		}
	})
	return optimize.Option{
		Site:     site,
		Sorties:  int(sorties),
		Service:  paid,
		Recharge: recharge,
		Earliest: m.opening(earliest, t.FirstDay),
		Latest:   m.deadline(latest, earliest, t.LastDay),
		Cost:     sorties * ((out+back)*kmCost(m.scenario, v) + paid/3600*f.CarrierWage()),
	}, true
}
