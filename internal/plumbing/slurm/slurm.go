// Package slurm submits a sweep's shards as a job array. Slurm does all the scheduling.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A Sweep is what to submit. Its commands run in the present working directory.
type Sweep struct {
	Run, Merge []string
	Design     bool // a job before the array settles the designs
	Workers    int  // in each task; 0 for the CPUs that Slurm gives it
	Tasks      int
	Options    []string // the user's, for sbatch
	Dir        string   // for the scripts and logs
}

// Jobs are job numbers, in the order that they run.
type Jobs []string

func (j Jobs) String() string { return strings.Join(j, ", ") }

var plain = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// Quote joins words so that a POSIX shell reads them back unchanged.
func Quote(words ...string) string {
	quoted := slices.Clone(words)
	for i, word := range words {
		if !plain.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

var reserved = regexp.MustCompile(`^(-a|-d|-D|-W|--(array|dependency|chdir|wrap|wait|test-only)(=|$))`)

// CheckOptions refuses the sbatch options that would break the chain of jobs.
func CheckOptions(options []string) error {
	for _, option := range options {
		if !strings.HasPrefix(option, "-") || reserved.MatchString(option) {
			return input.Errorf("", 0, "--sbatch %q cannot be passed on; give one option each time, as in --sbatch=--partition=short, and size the array with --tasks", option)
		}
	}
	return nil
}

func call(ctx context.Context, name string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...) //nolint:gosec // Slurm's own commands, with no shell
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not on the PATH; run this on a cluster's login node, or leave out --slurm", name)
	} else if err != nil {
		return "", fmt.Errorf("%s failed: %s (%w)", name, strings.TrimSpace(complaint.String()), err)
	}
	return string(out), nil
}

var arrayLimit = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)|max_array_tasks=(\d+)`)

// mostTasks returns the tasks wanted, or fewer if the cluster limits its arrays.
func mostTasks(config string, wanted int) int {
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1] + match[2]) // one is empty, and the other digits
		wanted = min(wanted, limit)
	}
	return wanted
}

// Submit submits the jobs. The merge runs however the array ends, so that the folder says what is there.
func Submit(ctx context.Context, s Sweep) (jobs Jobs, err error) {
	config, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return nil, err
	}
	if s.Tasks = mostTasks(config, s.Tasks); s.Tasks == 0 {
		return nil, errors.New("this cluster has job arrays turned off; submit jobs of your own that use --shard")
	}
	if err := os.MkdirAll(s.Dir, 0o777); err != nil { //nolint:gosec // the user's umask decides
		return nil, err
	}
	run := Quote(s.Run...) + ` --workers="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	if s.Workers > 0 {
		run = fmt.Sprintf("%s --workers=%d", Quote(s.Run...), s.Workers)
	}
	steps := [][]string{
		{"design", run + " --design-only"},
		{"shard", fmt.Sprintf(`%s --shard="$((SLURM_ARRAY_TASK_ID + 1))/%d"`, run, s.Tasks), fmt.Sprintf("--array=0-%d", s.Tasks-1)},
		{"merge", Quote(s.Merge...)},
	}
	if !s.Design {
		steps = steps[1:]
	}
	for _, step := range steps {
		options := step[2:]
		if jobs != nil {
			options = append(options, "--dependency=afterany:"+jobs[len(jobs)-1])
		}
		job, err := s.submit(ctx, step[0], step[1], options)
		if err != nil && jobs != nil {
			_, _ = call(context.WithoutCancel(ctx), "scancel", jobs...) // the first error is the one to tell
		}
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, job)
	}
	return jobs, durable.WriteBytes(filepath.Join(s.Dir, "jobs"), []byte(strings.Join(jobs, " ")))
}

func (s *Sweep) submit(ctx context.Context, name, command string, options []string) (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	// The script opens its own log, since sbatch would read a % or a backslash in the path as a pattern.
	script, log := filepath.Join(s.Dir, name+".sh"), Quote(filepath.Join(s.Dir, name))+`"-$SLURM_JOB_ID.log"`
	text := fmt.Sprintf("#!/bin/sh\ncd %s || exit 1\nexec %s >%s 2>&1\n", Quote(here), command, log)
	if err := durable.WriteBytes(script, []byte(text)); err != nil {
		return "", err
	}
	if script, err = filepath.Abs(script); err != nil {
		return "", err
	}
	out, err := call(ctx, "sbatch", slices.Concat([]string{"--parsable", "--job-name=lastmile-" + name, "--output=/dev/null"}, s.Options, options, []string{script})...)
	job, _, _ := strings.Cut(strings.TrimSpace(out), ";")
	return job, err
}

// Active returns the jobs last submitted with their logs in dir, if any is still queued or running.
func Active(ctx context.Context, dir string) Jobs {
	data, err := os.ReadFile(filepath.Join(dir, "jobs"))
	if err != nil {
		return nil
	}
	jobs := Jobs(strings.Fields(string(data)))
	queued, err := call(ctx, "squeue", "--noheader", "--format=%F", "--jobs="+strings.Join(jobs, ","))
	// A controller that is busy has not said that they are over.
	if err == nil && strings.TrimSpace(queued) != "" || err != nil && strings.Contains(err.Error(), "timed out") {
		return jobs
	}
	return nil
}
