package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/plumbing/secret"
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

// A step is one job of the chain.
type step struct {
	name      string
	command   string
	variables []string // NAME=VALUE, for the command
	options   []string
}

// Submit submits the jobs. The merge runs however the array ends, so that the folder says what is there.
func Submit(ctx context.Context, s Sweep) (Jobs, error) {
	tasks, err := allowedTasks(ctx, s.Options, s.Tasks)
	if err != nil {
		return Jobs{}, err
	}
	if tasks == 0 {
		return Jobs{}, errors.New("this cluster has job arrays turned off; submit jobs of your own that use --shard")
	}
	if err := os.MkdirAll(s.Dir, 0o777); err != nil { //nolint:gosec // the user's umask decides
		return Jobs{}, err
	}
	jobs := Jobs{dir: s.Dir}
	for _, next := range s.steps(tasks) {
		if n := len(jobs.numbers); n > 0 {
			// Given several clusters, sbatch would choose again, and a dependency holds only within one.
			next.options = append(next.options, onCluster(jobs.cluster)...)
			next.options = append(next.options, "--dependency=afterany:"+jobs.numbers[n-1])
		}
		number, cluster, err := s.submit(ctx, next)
		if err == nil {
			err = jobs.add(number, cluster)
		}
		if err != nil {
			jobs.cancel(context.WithoutCancel(ctx))
			return Jobs{}, err
		}
	}
	return jobs, nil
}

func (s *Sweep) steps(tasks int) (steps []step) {
	run, variables := withoutSecrets(s.Run)
	if s.Workers > 0 {
		run += fmt.Sprintf(" --workers=%d", s.Workers)
	} else {
		run += ` --workers="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	}
	if s.Design {
		steps = append(steps, step{name: "design", command: run + " --design-only", variables: variables})
	}
	shard := step{
		name:      "shard",
		command:   fmt.Sprintf(`%s --shard="$((SLURM_ARRAY_TASK_ID + 1))/%d"`, run, tasks),
		variables: variables,
		options:   []string{fmt.Sprintf("--array=0-%d", tasks-1)},
	}
	return append(steps, shard, step{name: "merge", command: Quote(s.Merge...)})
}

// withoutSecrets returns a command that takes each word with a password or a token from the job's environment. A
// script stays in the results folder, which people hand on.
func withoutSecrets(words []string) (command string, variables []string) {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
		if secret.InArgument(word) {
			name := fmt.Sprintf("LASTMILE_ARGUMENT_%d", len(variables)+1)
			variables = append(variables, name+"="+word)
			quoted[i] = `"${` + name + `:?did not reach the job, so put the login in the scenario file instead}"`
		}
	}
	return strings.Join(quoted, " "), variables
}

// submitted is what sbatch --parsable prints. A site's wrapper may print more lines.
var submitted = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*$`)

func (s *Sweep) submit(ctx context.Context, job step) (number, cluster string, err error) {
	here, err := os.Getwd()
	if err != nil {
		return "", "", err
	}
	base, err := filepath.Abs(filepath.Join(s.Dir, job.name))
	if err != nil {
		return "", "", err
	}
	// The script opens the log too, so that it is there even if the user sends Slurm's own output elsewhere.
	text := fmt.Sprintf("#!/bin/sh\ncd %s || exit 1\nexec %s >>%s\"-$SLURM_JOB_ID.log\" 2>&1\n",
		Quote(here), job.command, Quote(base))
	if err := durable.WriteBytes(base+".sh", []byte(text)); err != nil {
		return "", "", err
	}
	defaults := []string{
		"--parsable", "--job-name=lastmile-" + job.name, "--output=" + logPattern(base), "--open-mode=append",
	}
	args := slices.Concat(defaults, s.Options, job.options, exportOption(s.Options, job.variables))
	out, err := call(ctx, job.variables, "sbatch", append(args, base+".sh")...)
	if err != nil {
		return "", "", err
	}
	match := submitted.FindStringSubmatch(out)
	if match == nil {
		return "", "", fmt.Errorf("sbatch printed %.200q, which has no job number; see squeue before trying again", out)
	}
	return match[1], match[2], nil
}

// logPattern names the file for Slurm's own messages, such as those on time limits and memory. Slurm expands no %j in
// a path that has a backslash, so there an array's tasks share one file.
func logPattern(base string) string {
	if strings.Contains(base, `\`) {
		return strings.ReplaceAll(base, `\`, `\\`) + ".log"
	}
	return strings.ReplaceAll(base, "%", "%%") + "-%j.log"
}
