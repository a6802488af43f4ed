package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/roads/drawn"
)

const onStreets = `
travel = { metric = "roads", map = "town.osm.pbf", cache = "cache" }
orders.file = "orders.csv"
vehicle.van = { speed = 20, capacity = 1, max_trips = 1, emissions.co2 = 200, cost_per_distance = 1 }
facility.depot = { lat = 0, lon = 10 }
search.effort = 0.01
[strategy.V2]
description = "Two small vans."
fleet = [{ at = "depot", vehicle = "van", count = 2 }]
`

// runOnStreets returns a results folder whose map, cache and stored units are gone, with its page made anew.
func runOnStreets(t *testing.T) string {
	path := fixture.Files(t, "town.toml", onStreets, "town.osm.pbf", drawn.Grid(9).PBF(),
		"orders.csv", "id,lat,lon\nfar,0.008,10.008\nnear,0.002,10.005\n")
	dir := t.TempDir()
	lastmile(t, "run", path, "--out", dir)
	for _, gone := range []string{filepath.Dir(path), filepath.Join(dir, "store"), filepath.Join(dir, "report.html")} {
		fixture.Must(0, os.RemoveAll(gone))(t)
	}
	lastmile(t, "report", dir)
	return dir
}

func TestAFolderNeedsNoMap(t *testing.T) {
	dir := runOnStreets(t)
	page := string(fixture.Must(os.ReadFile(filepath.Join(dir, "report.html")))(t))
	for _, want := range []string{`"streets":{"origin"`, "Two small vans.", "2 × van, at depot.", "100% served"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	lastmile(t, "export", dir)
	km := 0.0
	for _, leg := range exported(t, dir, "legs") {
		km += number(leg["distance_km"])
	}
	if streets := len(exported(t, dir, "streets")); math.Abs(km/drawn.Block-46) > 0.01 || streets != 18 {
		t.Errorf("the legs have %g blocks, on %d streets", km/drawn.Block, streets)
	}
}

func TestTheMapFollowsTheStreetsAndThePointer(t *testing.T) {
	eval := browse(t, runOnStreets(t))
	const pointAtAnOrder = `
		const dot = all(".order")[0].getBoundingClientRect();
		const at = { clientX: dot.x + dot.width / 2, clientY: dot.y + dot.height / 2, pointerId: 1 };
		const send = (type, more) => all(".frame")[0].dispatchEvent(new PointerEvent(type, { ...at, ...more }));`
	const spread = `Math.round(all(".order")[0].cx.baseVal.value - all(".order")[1].cx.baseVal.value)`
	for _, step := range [][2]string{
		{`all(".credit")[0].textContent`, "© OpenStreetMap contributors"},
		{`String(new Set(all(".route").map((e) => e.getAttribute("stroke"))).size)`, "2"},
		// The eight blocks of the town are 460 high, and the trips are 32 and 14 blocks along the streets.
		{`all(".route").map((e) => Math.round(e.getTotalLength() / 57.5)).sort().join()`, "14,32"},
		{pointAtAnOrder + `send("pointermove"); [...all(".tip div")].slice(0, 2).map((e) => e.textContent).join()`,
			"order far,delivery: 1 parcel"},
		{`const before = ` + spread + `; all(".zoom button")[0].click(); (` + spread + ` / before).toFixed(1)`, "2.0"},
		{pointAtAnOrder + `send("pointerdown"); send("pointermove", { clientX: at.clientX - 50 });
			String(Math.round(all(".order")[0].getBoundingClientRect().x - dot.x))`, "-50"},
		{`all("#maps p")[0].textContent`, "V2 · delay-commit: 5.11 km a day"},
		{`set("#measure", "value", 1); all("#maps p")[0].textContent`, "V2 · delay-commit: 1.02 kg a day"},
	} {
		if got := eval(step[0]); got != step[1] {
			t.Errorf("%s\ngives %q, want %q", step[0], got, step[1])
		}
	}
}
