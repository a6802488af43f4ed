package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/lastmile/lastmile/internal/commands/siting"
	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// A keyCase is a line of testdata/keys.txtar, whose head explains it.
type keyCase struct {
	scenario string
	outcome  string
	set      string   // KEY=VALUE
	context  []string // further settings, on both sides of the comparison
}

func (c keyCase) key() string {
	key, _, _ := strings.Cut(c.set, "=")
	return key
}

// keyCases reads the cases, and writes their scenarios and data to a folder.
func keyCases(t *testing.T) (cases []keyCase) {
	t.Helper()
	archive := fixture.Must(txtar.ParseFile("testdata/keys.txtar"))(t)
	dir := t.TempDir()
	fixture.Must(0, txtar.Write(archive, dir))(t)
	path := ""
	for line := range strings.Lines(string(archive.Comment)) {
		switch words := strings.Fields(strings.ReplaceAll(line, "$DIR", filepath.ToSlash(dir))); {
		case len(words) == 0 || words[0] == "#":
		case len(words) == 1:
			path = filepath.Join(dir, words[0])
		default:
			cases = append(cases, keyCase{path, words[0], words[1], words[2:]})
		}
	}
	return cases
}

// sourceMatches returns the first group of each match in the Go files under the folders, with its file.
func sourceMatches(t *testing.T, pattern *regexp.Regexp, tests bool, dirs ...string) map[string]string {
	t.Helper()
	found := map[string]string{}
	for _, dir := range dirs {
		files := os.DirFS(dir)
		err := fs.WalkDir(files, ".", func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) == ".go" && strings.HasSuffix(path, "_test.go") == tests {
				for _, match := range pattern.FindAllSubmatch(fixture.Must(fs.ReadFile(files, path))(t), -1) {
					found[string(match[1])] = filepath.Join(dir, path)
				}
			}
			return err
		})
		fixture.Must(0, err)(t)
	}
	return found
}

// keysInSource returns the name of each key that is read, with a file that reads it.
func keysInSource(t *testing.T) map[string]string {
	t.Helper()
	read := regexp.MustCompile(`(?:\.Field|\.Table|params\.\w+)\("(\w+)"`)
	return sourceMatches(t, read, false, "../../scenario", "../../policy")
}

func TestEveryKeyHasACase(t *testing.T) {
	tests := sourceMatches(t, regexp.MustCompile(`func (Test\w+)\(`), true, "../../scenario")
	var listed []string
	for _, c := range keyCases(t) {
		if c.outcome == "tested" && tests[c.context[0]] == "" {
			t.Errorf("%s is left to %s, which is not a test of scenario", c.set, c.context[0])
		}
		// A notice or a refusal does not show that the key works where it should.
		if c.outcome != "notice" && c.outcome != "refused" {
			listed = append(listed, config.SplitKey(c.key())...)
		}
	}
	for key, path := range keysInSource(t) {
		if !slices.Contains(listed, key) {
			t.Errorf("%s, read in %s, has no case in testdata/keys.txtar that shows its effect", key, path)
		}
	}
}

// seeds is how many a key gets to show an effect, since a setting of a search may not on every day.
const seeds = 12

func TestNoKeyIsIgnored(t *testing.T) {
	var plays sync.Map
	play := func(path string, sets ...string) func() (*played, error) {
		once := sync.OnceValues(func() (*played, error) { return playScenario(t, path, sets) })
		known, _ := plays.LoadOrStore(fmt.Sprint(path, sets), once)
		return known.(func() (*played, error))
	}
	for _, c := range keyCases(t) {
		if c.outcome == "tested" {
			continue
		}
		t.Run(c.outcome+" "+c.key(), func(t *testing.T) {
			t.Parallel()
			for seed := 1; seed <= seeds; seed++ {
				context := append([]string{fmt.Sprint("seed=", seed)}, c.context...)
				before := fixture.Must(play(c.scenario, context...)())(t)
				after, err := play(c.scenario, append(context, c.set)...)()
				if c.outcome == "refused" {
					if !input.IsBad(err) {
						t.Errorf("got %v, want bad input", err)
					}
					return
				}
				if c.holds(t, before, fixture.Must(after, err)(t)) {
					return
				}
			}
			t.Errorf("%s changes nothing in %s, and gets no notice", c.set, filepath.Base(c.scenario))
		})
	}
}

// holds fails the test on a wrong outcome, and returns false only if another seed may yet show a change.
func (c keyCase) holds(t *testing.T, before, after *played) bool {
	t.Helper()
	noticed := slices.ContainsFunc(after.notices, func(notice string) bool {
		return strings.HasPrefix(notice, "--set "+c.set+": ") && strings.Contains(notice, "has no effect")
	})
	if noticed != (c.outcome == "notice") {
		t.Errorf("the notices are %q", after.notices)
	}
	switch c.outcome {
	case "changes":
		return before.rows != after.rows
	case "shows":
		return before.printed(t) != after.printed(t)
	case "notice", "inert":
		if before.rows != after.rows {
			t.Error("the tables change")
		}
	default:
		t.Errorf("%q is not an outcome", c.outcome)
	}
	return true
}

// played is what a scenario gave.
type played struct {
	dir     string
	notices []string
	rows    string
}

func playScenario(t *testing.T, path string, sets []string) (*played, error) {
	p := &played{dir: t.TempDir()}
	if scenario.IsSiting(path) {
		return p, p.site(t, path, sets)
	}
	sweep, err := scenario.Load(path, sets...)
	if err != nil {
		return nil, err
	}
	p.notices = sweep.Notices
	study, err := sim.NewStudy(sweep)
	if err != nil {
		return nil, err
	}
	if err := study.Run(t.Context(), p.dir, sim.Options{Workers: 1}); err != nil {
		return nil, err
	}
	m, err := store.ReadManifest(p.dir)
	if err != nil {
		return nil, err
	}
	// The units hold the tables' rows, and are quicker to read than the tables are to write.
	folder := store.Read(p.dir)
	var plan store.Plan
	folder.Get(m.Study, &plan)
	for _, cell := range plan.Cells {
		for _, key := range cell.Units {
			var u record.Unit
			if !folder.Get(key, &u) {
				return nil, fmt.Errorf("the unit %s is missing", key)
			}
			p.rows += fmt.Sprint(cell.Scenario, u)
		}
	}
	return p, nil
}

func (p *played) site(t *testing.T, path string, sets []string) error {
	study, err := scenario.LoadSiting(path, sets...)
	if err != nil {
		return err
	}
	p.notices = study.Notices
	results, _, err := siting.Run(t.Context(), study)
	p.rows = fmt.Sprint(results)
	return err
}

func (p *played) printed(t *testing.T) string {
	t.Helper()
	gathering.Lock()
	defer gathering.Unlock()
	var text strings.Builder
	fixture.Must(0, fixture.Must(report.Gather(t.Context(), p.dir))(t).Print(&text))(t)
	return text.String()
}

// gathering is held while a folder is gathered, since cases share the folders of their common settings.
var gathering sync.Mutex
