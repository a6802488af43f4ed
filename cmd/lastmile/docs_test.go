package main

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/scenarios"
)

func doc(t *testing.T, names ...string) (text string) {
	t.Helper()
	for _, name := range names {
		text += string(fixture.Must(os.ReadFile(filepath.Join("..", "..", "docs", name+".md")))(t))
	}
	return text
}

func TestEveryColumnIsDocumented(t *testing.T) {
	sweep, siting, text := t.TempDir(), t.TempDir(), doc(t, "tables")
	lastmile(t, runArgs(sweep)...)
	lastmile(t, "site", "city-blocks", "--out", siting, "--set", "siting.centres=1")
	for _, dir := range []string{sweep, siting} {
		for _, path := range fixture.Must(filepath.Glob(filepath.Join(dir, "*.arrow")))(t) {
			r := fixture.Must(columnar.Open(path))(t)
			for _, name := range r.Names {
				if !strings.Contains(text, "`"+name+"`") {
					t.Errorf("the column %s of %s is not documented", name, filepath.Base(path))
				}
			}
			fixture.Must(0, r.Close())(t)
		}
	}
}

func TestEveryKeyAndFlagIsDocumented(t *testing.T) {
	text := doc(t, "scenario", "policies", "networks", "own-data", "road-travel", "siting", "commands",
		"policy-protocol",
		"the-day", "fleets",
		"uncertainty")
	names := keysInSource(t)
	flags := regexp.MustCompile(`(?:flags|Flags\(\))\.\w+Var\([^"]*"([\w-]+)"`)
	maps.Copy(names, sourceMatches(t, flags, false, "."))
	for name, path := range names {
		if !regexp.MustCompile("[`.[-]" + name + "[` .\\]=]").MatchString(text) {
			t.Errorf("%s, read in %s, is not documented", name, path)
		}
	}
}

func TestEveryBundledScenarioRuns(t *testing.T) {
	for _, name := range scenarios.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if scenario.IsSiting(name) {
				lastmile(t, "site", name, "--out", dir, "--strategy", "3", "--set", "siting.centres=3")
				name = filepath.Join(dir, "strategy.toml")
				dir = t.TempDir()
			}
			out := lastmile(t, "run", name, "--out", dir,
				"--set", "calendar.days=2", "--set", "calendar.replications=1",
				"--set", "search.effort=0.005", "--set", "design.days=2", "--set", "demand.scale=0.2")
			losesOrders := name == "resilience" || name == "la-rough-days" || name == "van-range"
			if !strings.Contains(out, "is cheapest") || strings.Contains(out, "unserved") && !losesOrders {
				t.Error(out)
			}
		})
	}
}
