package scenario

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/orderlog"
	"github.com/lastmile/lastmile/scenario/internal/plausible"
)

// checkPlausible names what is valid but cannot be right, short of the orders file, which
// [decoder.checkLogPlaces] has seen to.
func (d *decoder) checkPlausible(travel *config.Table, s *Scenario) {
	check := d.plausibility()
	if s.demand != nil && d.travel.Metric != "matrix" {
		zones := s.demand.model.Zones
		if d.once("demand places", d.travel.key(), d.hasher.Sum(zones), check.Facilities) {
			check.Zones(zones)
		}
	}
	// One file for both says that the distances are not meant as such.
	distances, durations := travel.Field("distances").Path(), travel.Field("durations").Path()
	if d.travel.Metric == "matrix" && distances != durations &&
		d.once("matrices", d.travel.key(), durations, travel.Field("duration_unit").Text("")) {
		check.Matrices(distances, d.travel.distances, d.travel.durations)
	}
	if d.travel.HasDurations() {
		return
	}
	for _, name := range d.vehicleNames() {
		check.Vehicle(name, d.vehicles[name].Speed)
	}
}

// checkLogPlaces names what cannot be right about where a log's orders lie.
func (d *decoder) checkLogPlaces(log *orderlog.Log) {
	check := d.plausibility()
	if d.travel.Metric != "matrix" && d.once("log places", fmt.Sprintf("%p", log), check.Facilities) {
		check.Log(log)
	}
}

func (d *decoder) plausibility() *plausible.Checker {
	facilities := map[string]geo.Place{}
	for name, entry := range d.facilities {
		facilities[name] = entry.facility.Place.geo()
	}
	return &plausible.Checker{Space: d.travel.space(), Facilities: facilities, Notice: d.sweep.notice}
}

// once reports whether this is the sweep's first use of the key.
func (d *decoder) once(key ...any) bool {
	text := fmt.Sprintln(key...)
	_, done := d.parsed[text]
	d.parsed[text] = true
	return !done
}
