package program

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/policytest"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// TestMain makes this test's own executable the policy, when it is started as one.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "as-policy":
		bePolicy()
	case "as-sleeper":
		time.Sleep(time.Hour)
	default:
		os.Exit(m.Run())
	}
}

// bePolicy is the twin of immediate. It uses none of the engine's code, and passes on trips without reading them.
// On day 2 it commits the fault that its parameter names.
func bePolicy() {
	fmt.Fprintln(os.Stderr, "started")
	var fault string
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, 1<<24)
	for lines.Scan() {
		var m struct {
			Type             string
			Params           struct{ Fault string }
			Trips, Revisions json.RawMessage
			Observation      struct {
				Day    int
				Next   *float64
				Orders []struct{ ID string }
			}
		}
		_ = json.Unmarshal(lines.Bytes(), &m)
		switch {
		case m.Type == "hello":
			fmt.Println(`{"type":"hello","protocol":1,"sources":["imported.txt"]}`)
		case m.Type == "start":
			fault = m.Params.Fault
			fmt.Println(`{"type":"ready","replans":true}`)
		case m.Type == "replan":
			fmt.Println(`{"type":"mend"}`)
		case m.Revisions != nil:
			fmt.Printf(`{"type":"revise","revisions":%s}`+"\n", m.Revisions)
		case m.Trips != nil:
			fmt.Printf(`{"type":"commit","trips":%s}`+"\n", m.Trips)
		case fault == "afterthought" && m.Observation.Next == nil:
			fmt.Print(`{"type":"commit"}` + "\nthat was all\n")
		case fault != "" && fault != "afterthought" && m.Observation.Day == 2:
			commit(fault)
		default:
			var ids []string
			for _, o := range m.Observation.Orders {
				ids = append(ids, o.ID)
			}
			_ = json.NewEncoder(os.Stdout).Encode(map[string]any{"type": "route", "orders": ids})
		}
	}
}

func commit(fault string) {
	sleeper := exec.CommandContext(context.Background(), os.Args[0], "as-sleeper")
	sleeper.Stdout = os.Stdout
	sleeper.Stderr = os.Stderr
	_ = sleeper.Start()
	switch fault {
	case "raises":
		fmt.Println(`{"type":"error","message":"no idea","traceback":"in line 7"}`)
	case "dies":
		os.Exit(3)
	case "rambles":
		fmt.Println("let me think")
	case "cheats":
		fmt.Println(`{"type":"commit","trips":[{"fleet":9}]}`)
	default:
		fmt.Fprintln(os.Stderr, "hanging")
		time.Sleep(time.Hour)
	}
}

// study writes a scenario of three days whose policy is this executable, and returns its file.
func study(t *testing.T) string {
	t.Helper()
	return fixture.Files(t, "study.toml", fmt.Sprintf(`extends = "starter"
calendar.days = 3
demand.per_day = 8
search.effort = 0.01
policy.mine = { kind = "program", command = [%q, "named.txt", "as-policy"], sources = ["weights"] }
sweep = { policy = ["mine"], strategy = ["vans"] }`, fixture.Must(os.Executable())(t)),
		"named.txt", "", "imported.txt", "", "weights", "", "other.txt", "")
}

// allow lets programs start. The function that it returns gives what they wrote to their standard error.
// It returns only once no process is left, since until then one holds the pipe.
func allow(ctx context.Context, t *testing.T, watch func(line string)) (finish func() string) {
	t.Helper()
	r, w, err := os.Pipe()
	stop := Allow(ctx, func([]string) bool { return true }, fixture.Must(w, err)(t))
	written := make(chan string)
	go func() {
		var text strings.Builder
		for lines := bufio.NewScanner(io.TeeReader(r, &text)); lines.Scan(); {
			if watch != nil {
				watch(lines.Text())
			}
		}
		written <- text.String()
	}()
	return func() string {
		stop()
		fixture.Must(0, w.Close())(t)
		return <-written
	}
}

func newStudy(t *testing.T, file string, sets ...string) (*sim.Study, error) {
	t.Helper()
	return sim.NewStudy(fixture.Must(scenario.Load(file, sets...))(t))
}

func TestAProgramConformsAndEqualsItsTwin(t *testing.T) {
	defer allow(t.Context(), t, nil)()
	sweep := fixture.Must(scenario.Load(study(t), `policy=["mine", "immediate"]`, "traffic.leg_cv=1",
		"demand.per_day=40", `demand.windows=[{ latest = "09:00" }, { latest = "11:00" }]`))(t)
	if err := policytest.Check(t.Context(), sweep.Cells[0].Policy); err != nil {
		t.Error(err)
	}
	var outcomes []sim.Outcome
	for _, c := range sweep.Cells {
		p := fixture.Must(policy.New(c.Policy, c.Scenario))(t)
		trial := fixture.Must(sim.NewTrial(t.Context(), c))(t)
		outcomes = append(outcomes, fixture.Must(trial.Play(t.Context(), p, 1, 1))(t))
		if closer, ok := p.(io.Closer); ok {
			fixture.Must(0, closer.Close())(t)
		}
	}
	if outcomes[0] != outcomes[1] || outcomes[0].Served == 0 {
		t.Errorf("got %+v", outcomes)
	}
}

func TestAFaultSpoilsOnlyItsUnitAndLeavesNoProcess(t *testing.T) {
	for fault, want := range map[string]string{
		"raises":  "failed on day 2 at 08:00:00: no idea",
		"dies":    "it ended without an answer (exit status 3)",
		"rambles": `it printed "let me think"`,
		"cheats":  `broke the rule "fleet"`,
		"hangs":   "it did not answer within 3s",
	} {
		finish := allow(t.Context(), t, nil)
		sets := []string{"policy.mine.fault=" + fault}
		if fault == "hangs" {
			sets = append(sets, "policy.mine.timeout=3s")
		}
		err := fixture.Must(newStudy(t, study(t), sets...))(t).Run(t.Context(), t.TempDir(), sim.Options{Workers: 1})
		var failures sim.Failures
		if !errors.As(err, &failures) || len(failures) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want one failure with %q", fault, err, want)
		}
		if shown := finish(); fault == "raises" && !strings.Contains(shown, "in line 7") {
			t.Errorf("the traceback is not in %q", shown)
		}
	}
}

func TestOneProcessPlaysUnitAfterUnitUnlessItLeavesALine(t *testing.T) {
	for fault, want := range map[string]int{`""`: 1, "afterthought": 3} {
		finish := allow(t.Context(), t, nil)
		s := fixture.Must(newStudy(t, study(t), "policy.mine.fault="+fault))(t)
		fixture.Must(0, s.Run(t.Context(), t.TempDir(), sim.Options{Workers: 1}))(t)
		if got := strings.Count(finish(), "started"); got != want {
			t.Errorf("with the fault %s, %d processes started, want %d", fault, got, want)
		}
	}
}

func TestAnInterruptEndsAPolicyThatHangs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	defer allow(ctx, t, func(line string) {
		if line == "hanging" {
			cancel()
		}
	})()
	s := fixture.Must(newStudy(t, study(t), "policy.mine.fault=hangs", "policy.mine.timeout=1h"))(t)
	if err := s.Run(ctx, t.TempDir(), sim.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestItsSourcesAreInTheKeys(t *testing.T) {
	file := study(t)
	out := t.TempDir()
	pending := func() int {
		defer allow(t.Context(), t, nil)()
		s := fixture.Must(newStudy(t, file))(t)
		units, _ := s.Pending(out)
		fixture.Must(0, s.Run(t.Context(), out, sim.Options{Workers: 1}))(t)
		return units
	}
	pending()
	for name, want := range map[string]int{"other.txt": 0, "named.txt": 3, "imported.txt": 3, "weights": 3} {
		fixture.Must(0, os.WriteFile(filepath.Join(filepath.Dir(file), name), []byte("edited"), 0o600))(t)
		if got := pending(); got != want {
			t.Errorf("after an edit of %s, %d units are to do, want %d", name, got, want)
		}
	}
}

func TestAnEditDuringARunIsNotStoredUnderTheOldKey(t *testing.T) {
	defer allow(t.Context(), t, nil)()
	file := study(t)
	s := fixture.Must(newStudy(t, file, "policy.mine.fault=afterthought"))(t)
	fixture.Must(0, os.WriteFile(filepath.Join(filepath.Dir(file), "weights"), []byte("edited"), 0o600))(t)
	if err := s.Run(t.Context(), t.TempDir(), sim.Options{Workers: 1}); !strings.Contains(fmt.Sprint(err), "changed") {
		t.Errorf("got %v", err)
	}
}

func TestBadTablesAreBadInput(t *testing.T) {
	file := study(t)
	if _, err := newStudy(t, file); !input.IsBad(err) || !strings.Contains(err.Error(), "--allow-programs") {
		t.Errorf("without permission, got %v", err)
	}
	defer allow(t.Context(), t, nil)()
	for _, set := range []string{`command=["./missing"]`, `command=["no-such-program"]`, `sources=["missing"]`} {
		if _, err := newStudy(t, file, "policy.mine."+set); !input.IsBad(err) {
			t.Errorf("%s: got %v", set, err)
		}
	}
}
