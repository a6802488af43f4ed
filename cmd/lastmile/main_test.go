package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// faulty panics on day 2 and fails on day 3.
type faulty struct{}

func (faulty) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	switch obs.Day {
	case 2:
		panic("lost my way")
	case 3:
		return nil, errors.New("no idea")
	}
	return obs.Route(ctx, obs.Orders)
}

func TestMain(m *testing.M) {
	policy.Register("faulty", func(*scenario.Scenario, *scenario.Params) (policy.Policy, error) {
		return faulty{}, nil
	})
	testscript.Main(m, map[string]func(){"lastmile": main})
}

var tiny, _ = filepath.Abs("testdata/tiny.toml")

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("TINY", tiny)
			for _, format := range []string{"format-1", "format-2"} {
				stored := os.DirFS(filepath.Join("testdata", format))
				if err := os.CopyFS(filepath.Join(env.WorkDir, format), stored); err != nil {
					return err
				}
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// status CODE ARGS... runs lastmile, and requires that exit status.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				var exit *exec.ExitError
				err := ts.Exec("lastmile", args[1:]...)
				if !errors.As(err, &exit) || exit.Error() != "exit status "+args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
		},
	})
}

func lastmile(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "lastmile", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("lastmile %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return string(out)
}

func sameTables(t *testing.T, a, b string) {
	t.Helper()
	for _, name := range store.SweepTables {
		read := func(dir string) string {
			return string(fixture.Must(os.ReadFile(filepath.Join(dir, name+".arrow")))(t))
		}
		if read(a) != read(b) {
			t.Errorf("the table %s differs", name)
		}
	}
}
