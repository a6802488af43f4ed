package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/store"
)

func runArgs(dir string, more ...string) []string {
	return append([]string{"run", tiny, "--out", dir}, more...)
}

func unitFiles(dir string) []string {
	files, _ := filepath.Glob(filepath.Join(dir, "store", "??", "*"))
	return files
}

func TestWorkersAndShardsChangeNothing(t *testing.T) {
	t.Parallel()
	sweep := []string{
		"--set", `sweep.policy=["immediate","delay-commit","trimmed-mean","lookahead","hindsight"]`,
		"--set", "sweep.orders.max_delay_days=[0,1]", "--set", "calendar.days=2", "--set", "calendar.replications=2",
		"--set", "policy.lookahead.futures=3", "--set", "search.effort=0.01",
	}
	one := t.TempDir()
	lastmile(t, runArgs(one, append(sweep, "--workers=1")...)...)
	for _, workers := range []string{"--workers=2", "--workers=8"} {
		dir := t.TempDir()
		lastmile(t, runArgs(dir, append(sweep, workers)...)...)
		sameTables(t, one, dir)
	}
	together, apart := t.TempDir(), t.TempDir()
	for i, dir := range []string{together, together, apart} {
		lastmile(t, runArgs(dir, append(sweep, fmt.Sprintf("--shard=%d/3", i+1))...)...)
	}
	lastmile(t, "merge", together, apart)
	sameTables(t, one, together)
}

func TestFiftyKills(t *testing.T) {
	t.Parallel()
	whole, rng := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	sweep := []string{"--set", "calendar.days=25"}
	began := time.Now()
	lastmile(t, runArgs(whole, sweep...)...)
	length := time.Since(began)
	for kills := 0; kills < 50; {
		// Each folder is killed until one of its runs gets through.
		for dir := t.TempDir(); ; kills++ {
			cmd := exec.CommandContext(t.Context(), "lastmile", runArgs(dir, sweep...)...)
			fixture.Must(0, cmd.Start())(t)
			timer := time.AfterFunc(time.Duration(rng.Float64()*0.7*float64(length)), func() { _ = cmd.Process.Kill() })
			if err := cmd.Wait(); err != nil && timer.Stop() {
				t.Fatalf("a resumed run failed: %v", err)
			} else if err == nil || kills > 200 {
				sameTables(t, whole, dir)
				break
			}
			if m, err := store.ReadManifest(dir); err == nil && m.Status == store.Complete {
				sameTables(t, whole, dir)
			}
		}
	}
}

func TestDamagedUnitsAreComputedAgain(t *testing.T) {
	t.Parallel()
	whole, dir := t.TempDir(), t.TempDir()
	lastmile(t, runArgs(whole)...)
	lastmile(t, runArgs(dir)...)
	files := unitFiles(dir)
	for i, path := range files {
		data := fixture.Must(os.ReadFile(path))(t)
		switch i % 4 {
		case 0:
			data = data[:len(data)/2]
		case 1:
			data[len(data)-3] ^= 1
		case 2:
			data = fixture.Must(os.ReadFile(files[(i+1)%len(files)]))(t) // whole, but another's
		}
		fixture.Must(0, os.WriteFile(path, data, 0o600))(t)
	}
	out, err := exec.CommandContext(t.Context(), "lastmile", "merge", dir).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "command again") {
		t.Errorf("merging damaged units: %v\n%s", err, out)
	}
	sameTables(t, whole, dir)
	lastmile(t, runArgs(dir)...)
	sameTables(t, whole, dir)
}

// A limit on the size of files fails a write as a full disk does, and needs no privileges.
func TestAFullDiskIsAClearError(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("needs ulimit")
	}
	whole := t.TempDir()
	lastmile(t, runArgs(whole)...)
	for _, blocks := range []string{"0", "2", "30"} {
		dir := t.TempDir()
		limited := append([]string{"-c", `ulimit -f "$0"; exec lastmile "$@"`, blocks}, runArgs(dir)...)
		out, err := exec.CommandContext(t.Context(), "sh", limited...).CombinedOutput()
		m, _ := store.ReadManifest(dir)
		complete := m != nil && m.Status == store.Complete
		if err == nil || !strings.Contains(string(out), "check the disk's space") || complete {
			t.Errorf("with %s blocks: %v\n%s", blocks, err, out)
		}
		lastmile(t, runArgs(dir)...)
		sameTables(t, whole, dir)
	}
}

func TestASecondRunIsRefusedAndCtrlCStopsCleanly(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	dir := t.TempDir()
	args := runArgs(dir, "--set", "calendar.days=3000")
	var said strings.Builder
	first := exec.CommandContext(t.Context(), "lastmile", args...)
	first.Stderr = &said
	fixture.Must(0, first.Start())(t)
	for deadline := time.Now().Add(time.Minute); len(unitFiles(dir)) < 12 && time.Now().Before(deadline); {
		time.Sleep(20 * time.Millisecond)
	}
	out, err := exec.CommandContext(t.Context(), "lastmile", runArgs(dir)...).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "another run is using") {
		t.Errorf("the second run: %v\n%s", err, out)
	}
	fixture.Must(0, first.Process.Signal(os.Interrupt))(t)
	_ = first.Wait()
	if first.ProcessState.ExitCode() != 1 || !strings.Contains(said.String(), "Finished work is kept") {
		t.Errorf("after Ctrl-C: %v\n%s", first.ProcessState, &said)
	}
	report := lastmile(t, "report", dir)
	if !strings.Contains(report, "The run is not complete") || !strings.Contains(report, "is cheapest") {
		t.Error(report)
	}
}
