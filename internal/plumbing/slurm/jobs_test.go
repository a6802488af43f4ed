package slurm

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// A fakeCluster is shell scripts under the names of Slurm's commands. Each notes its arguments, and knows as $n how
// often it has been called.
type fakeCluster struct {
	t   *testing.T
	dir string
}

func newFakeCluster(t *testing.T) fakeCluster {
	if runtime.GOOS == "windows" {
		t.Skip("needs sh")
	}
	c := fakeCluster{t, t.TempDir()}
	t.Setenv("PATH", c.dir+":"+os.Getenv("PATH"))
	t.Setenv("SBATCH_EXPORT", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	c.program("scontrol", "echo MaxArraySize = 4")
	c.program("sbatch", `echo "1$n"`)
	c.program("squeue", "")
	c.program("scancel", "")
	return c
}

func (c fakeCluster) program(name, body string) {
	text := "#!/bin/sh\nprintf '%s\\n' \"$*\" >>\"$0.calls\"\nn=$(($(wc -l <\"$0.calls\")))\n" + body + "\n"
	fixture.Must(0, os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o700))(c.t) //nolint:gosec // a program
}

func (c fakeCluster) calls(name string) []string {
	data, _ := os.ReadFile(filepath.Join(c.dir, name+".calls"))
	return strings.Split(strings.TrimSpace(string(data)), "\n")
}

func (c fakeCluster) sweep(options ...string) Sweep {
	dir := filepath.Join(c.dir, "100% logs")
	return Sweep{Run: []string{"echo"}, Merge: []string{"true"}, Tasks: 9, Options: options, Dir: dir}
}

func TestJobsAreFollowedOnTheirOwnCluster(t *testing.T) {
	c := newFakeCluster(t)
	c.program("scontrol", `[ "$1" = --clusters=far ] && echo MaxArraySize = 3 || echo MaxArraySize = 7`)
	c.program("sbatch", `echo "Welcome"; echo "1$n;far"`)
	c.program("squeue", `[ -z "$SQUEUE_STATES" ] && [ "$1" = --clusters=far ] && [ "$4" = --jobs=11 ] && echo 11; true`)
	t.Setenv("SQUEUE_STATES", "R")
	s := c.sweep("-Mnear,far")
	fixture.Must(Submit(t.Context(), s))(t)
	jobs := fixture.Must(Last(s.Dir))(t)
	if !fixture.Must(jobs.Active(t.Context()))(t) || jobs.String() != "11, 12 on the cluster far" {
		t.Errorf("the jobs %s are not found by %q", jobs, c.calls("squeue"))
	}
	calls := c.calls("sbatch")
	if !strings.Contains(calls[0], "--array=0-2 ") || !strings.Contains(calls[0], "100%% logs/shard-%j.log") ||
		!strings.Contains(calls[1], "-Mnear,far --clusters=far --dependency=afterany:11") {
		t.Errorf("sbatch got %q", calls)
	}
}

func TestAChainThatBreaksIsCancelled(t *testing.T) {
	c := newFakeCluster(t)
	c.program("sbatch", `[ $n = 1 ] && echo "11;far" || echo "no such account"`)
	_, err := Submit(t.Context(), c.sweep())
	if !strings.Contains(fmt.Sprint(err), "no such account") || c.calls("scancel")[0] != "--clusters=far 11" {
		t.Errorf("got %v, and scancel got %q", err, c.calls("scancel"))
	}
}

func TestOnlySlurmsWordEndsAJob(t *testing.T) {
	c := newFakeCluster(t)
	jobs := fixture.Must(Last(filepath.Dir(fixture.Files(t, "jobs", "11 12"))))(t)
	for squeue, want := range map[string]string{
		"echo 12":           "true false",
		"echo CLUSTER: far": "false false",
		"echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1":           "false false",
		"echo 'slurm_load_jobs error: Unable to contact slurm controller' >&2; exit 1": "false true",
		"exit 1": "false true",
	} {
		c.program("squeue", squeue)
		if active, err := jobs.Active(t.Context()); fmt.Sprint(active, err != nil) != want {
			t.Errorf("%s: got %v and %v", squeue, active, err)
		}
	}
}

func TestWatchingBacksOffAndOutlastsAnOutage(t *testing.T) {
	c := newFakeCluster(t)
	c.program("squeue", `case $n in 3|4|5) exit 1;; 10) ;; *) echo 11;; esac`)
	var pauses []float64
	outages := 0
	w := Watcher{
		Progress:   func() bool { return len(pauses) >= 7 },
		Unanswered: func(error) { outages++ },
		after: func(d time.Duration) <-chan time.Time {
			pauses = append(pauses, d.Seconds())
			return time.After(0)
		},
	}
	jobs := Jobs{numbers: []string{"11"}}
	err := w.Wait(t.Context(), jobs)
	if err != nil || outages != 1 || !slices.Equal(pauses, []float64{2, 4, 8, 16, 32, 60, 60, 2, 4}) {
		t.Errorf("got %v after %d outages and the pauses %v", err, outages, pauses)
	}
	c.program("squeue", "exit 1")
	if w.Wait(t.Context(), jobs) == nil {
		t.Error("a controller that never answers has ended the jobs")
	}
}

func TestASecretReachesTheJobButNoScript(t *testing.T) {
	const set = `--set=travel.server=http://ann:it's,$hunter2@127.0.0.1`
	c := newFakeCluster(t)
	c.program("sbatch", `for script; do :; done; SLURM_JOB_ID=1$n sh "$script" && echo 1$n`)
	s := c.sweep("--export=NONE")
	s.Run = []string{"echo", set}
	fixture.Must(Submit(t.Context(), s))(t)
	read := func(name string) string { return string(fixture.Must(os.ReadFile(filepath.Join(s.Dir, name)))(t)) }
	if !strings.HasPrefix(read("shard-11.log"), set) {
		t.Errorf("the job got %s", read("shard-11.log"))
	}
	shown := read("shard.sh") + c.calls("sbatch")[0]
	if strings.Contains(shown, "hunter2") || !strings.Contains(shown, " --export=LASTMILE_ARGUMENT_1 ") {
		t.Errorf("the script and its options are %s", shown)
	}
	said, err := exec.CommandContext(t.Context(), "sh", filepath.Join(s.Dir, "shard.sh")).CombinedOutput()
	if err == nil || !strings.Contains(string(said), "did not reach the job") {
		t.Errorf("without its environment, the job said %q", said)
	}
}

func TestComplaintsAreThoseOfTheLastJobs(t *testing.T) {
	const (
		late = "*** JOB 13 ON n1 CANCELLED AT 2024-03-06T10:00:00 DUE TO TIME LIMIT ***"
		full = "Detected 1 oom_kill event in StepId=14.batch."
	)
	record := fixture.Files(t, "jobs", "11 12", "shard-9.log", late, "shard-11.log", "fine",
		"shard-13.log", "note\nslurmstepd: error: "+late+"\n", "shard-14.log", "error: "+full)
	got := fixture.Must(Last(filepath.Dir(record)))(t).Complaints()
	if !slices.Equal(got, []string{"shard-13.log: " + late, "shard-14.log: " + full}) {
		t.Errorf("got %q", got)
	}
}
