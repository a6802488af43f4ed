package scenario

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/profile"
	"github.com/lastmile/lastmile/scenarios"
)

// presets returns the bundled vehicles by name.
var presets = sync.OnceValue(func() map[string]*Vehicle {
	root, err := config.Parse(config.Origin{File: "presets"}, scenarios.Presets())
	if err != nil {
		panic(err) // the file is embedded, and a test reads it
	}
	top := config.Read(root, "")
	d := &decoder{}
	d.readUnits(top.Table("units"))
	vehicles := map[string]*Vehicle{}
	tables := top.Table("vehicle")
	for _, name := range tables.Keys() {
		vehicles[name] = d.readVehicle(name, tables.Table(name), blankVehicle)
	}
	if err := top.Err(); err != nil {
		panic(err)
	}
	return vehicles
})

// Presets returns the vehicles that any scenario may name, sorted.
func Presets() (vehicles []Vehicle) {
	for _, name := range slices.Sorted(maps.Keys(presets())) {
		vehicles = append(vehicles, *presets()[name])
	}
	return vehicles
}

var blankVehicle = Vehicle{
	Capacity: unlimited, Range: unlimited, Shift: unlimited, MaxTrips: unlimited, RentalCost: unlimited,
	MaxWeight: unlimited, MaxVolume: unlimited, TrafficShare: 1,
}

func (d *decoder) readVehicles(tables *config.Table) {
	d.vehicles = maps.Clone(presets())
	own := map[string]*Vehicle{} // nil while it is being read
	var read func(name string) *Vehicle
	read = func(name string) *Vehicle {
		if v, begun := own[name]; begun {
			return v
		}
		own[name] = nil
		t := tables.Table(name)
		base := &blankVehicle
		like := t.Field("like")
		switch model := like.Text(""); {
		case model == "":
		case model != name && slices.Contains(tables.Keys(), model):
			base = read(model)
			if base == nil {
				like.Fail("makes a cycle through %q; remove one link", model)
				base = &Vehicle{Speed: 1, Range: 1}
			}
		case presets()[model] != nil:
			base = d.preset(model)
		default:
			like.Fail("names the unknown vehicle %q; %s", model, input.Suggest(model, d.vehicleNames()))
			base = &Vehicle{Speed: 1, Range: 1}
		}
		v := d.readVehicle(name, t, *base)
		if v.Speed == 0 && !d.travel.HasDurations() && len(d.dataFaults) == 0 {
			t.Field("speed").Need(
				`give it in distance units per hour, or start from a preset with like = "electric-van"`)
		}
		own[name] = v
		return v
	}
	for _, name := range tables.Keys() {
		d.vehicles[name] = read(name)
	}
}

func (d *decoder) readVehicle(name string, t *config.Table, like Vehicle) *Vehicle {
	v := &Vehicle{
		Name:     name,
		Capacity: limit(t.Field("capacity"), 1, like.Capacity),
		Speed:    positive(t.Field("speed"), d.kmPerUnit, like.Speed),
		Range:    positive(t.Field("range"), d.kmPerUnit, like.Range),
		Shift:    t.Field("shift").Duration(like.Shift),
		MaxTrips: limit(t.Field("max_trips"), 1, like.MaxTrips),

		MaxWeight: positive(t.Field("max_weight"), 1, like.MaxWeight),
		MaxVolume: positive(t.Field("max_volume"), 1, like.MaxVolume),

		Flies:        t.Field("flies").Bool(like.Flies),
		Profile:      like.Profile,
		TrafficShare: t.Field("traffic_share").Between(0, 1, like.TrafficShare),

		StopTime:   t.Field("stop_time").Duration(like.StopTime),
		LoadTime:   t.Field("load_time").Duration(like.LoadTime),
		RefuelTime: t.Field("refuel_time").Duration(like.RefuelTime),
		Break:      readBreak(t.Table("break"), like.Break),
		KWhPerKm:   scaled(t.Field("energy_per_distance"), 1/d.kmPerUnit, like.KWhPerKm),

		CostPerKm:       scaled(t.Field("cost_per_distance"), 1/d.kmPerUnit, like.CostPerKm),
		CostPerHour:     t.Field("cost_per_hour").Amount(like.CostPerHour),
		OvertimePerHour: t.Field("overtime_per_hour").Amount(like.OvertimePerHour),
		FixedCost:       d.readFixedCost(t, like.FixedCost),
		RentalCost:      t.Field("rental_cost").Amount(like.RentalCost),
		Emissions:       readEmissions(t.Table("emissions"), like.Emissions, 0.001/d.kmPerUnit),
	}
	if f := t.Field("profile"); f.Present() {
		v.Profile = f.Choice(profile.Names...)
	}
	if v.RefuelTime > 0 && math.IsInf(v.Range, 1) {
		t.Field("refuel_time").Fail("is the time for the whole range, but there is no range; add one")
	}
	return v
}

func readBreak(t *config.Table, like Break) Break {
	b := Break{After: t.Field("after").Duration(like.After), Lasts: t.Field("lasts").Duration(like.Lasts)}
	if t.Present() && (b.After == 0 || b.Lasts == 0) {
		t.Field("").Fail(`needs both times above zero, as in { after = "4h30m", lasts = "30m" }`)
	}
	return b
}

// limitsBulk reports whether any type of vehicle has a limit on weight or volume.
func (d *decoder) limitsBulk() bool {
	for _, v := range d.vehicles {
		if !math.IsInf(min(v.MaxWeight, v.MaxVolume), 1) {
			return true
		}
	}
	return false
}

func (d *decoder) vehicleNames() []string { return slices.Sorted(maps.Keys(d.vehicles)) }

func (d *decoder) preset(name string) *Vehicle {
	if d.currency != "" && d.currency != "USD" {
		d.sweep.notice("the preset %s has its costs in USD, and they are taken as %s without conversion",
			name, d.currency)
	}
	return presets()[name]
}

// vehicle returns the type that f names, or a stand-in after noting the fault.
func (d *decoder) vehicle(f config.Field) *Vehicle {
	name := f.Name("vehicle", d.vehicleNames(), "")
	switch v := d.vehicles[name]; v {
	case nil:
		return &Vehicle{Name: f.Text(""), Capacity: 1}
	case presets()[name]:
		return d.preset(name)
	default:
		return v
	}
}
