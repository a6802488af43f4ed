package slurm

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
)

// Jobs are the chain of one submission, which is recorded in the folder of its logs.
type Jobs struct {
	dir     string
	numbers []string // in the order that they run
	cluster string   // empty for the local one
}

func (j Jobs) String() string {
	if j.cluster != "" {
		return strings.Join(j.numbers, ", ") + " on the cluster " + j.cluster
	}
	return strings.Join(j.numbers, ", ")
}

// Record returns the path of the file that lists the jobs.
func (j Jobs) Record() string { return filepath.Join(j.dir, "jobs") }

// Last returns the jobs last submitted with their logs in dir, which may be none.
func Last(dir string) (Jobs, error) {
	j := Jobs{dir: dir}
	data, err := os.ReadFile(j.Record())
	if errors.Is(err, fs.ErrNotExist) {
		return j, nil
	}
	for word := range strings.FieldsSeq(string(data)) {
		number, cluster, _ := strings.Cut(word, ";")
		j.numbers = append(j.numbers, number)
		j.cluster = cluster
	}
	return j, err
}

// add records each job at once, so that a submission that is cut short is not repeated while its jobs run.
func (j *Jobs) add(number, cluster string) error {
	j.numbers = append(j.numbers, number)
	j.cluster = cluster
	var words []string
	for _, n := range j.numbers {
		words = append(words, strings.TrimSuffix(n+";"+cluster, ";"))
	}
	return durable.WriteBytes(j.Record(), []byte(strings.Join(words, " ")))
}

// cancel is best effort: if it fails, the record keeps a second submission away.
func (j Jobs) cancel(ctx context.Context) {
	if j.numbers != nil {
		_, _ = call(ctx, nil, "scancel", append(onCluster(j.cluster), j.numbers...)...)
	}
}

// Active reports whether any job is queued or running. An error means that Slurm has not said.
func (j Jobs) Active(ctx context.Context) (bool, error) {
	// For a list of jobs, squeue fetches the controller's whole queue. The last job waits for the others, so one
	// small question is enough until it has ended.
	for i := len(j.numbers) - 1; i >= 0; i-- {
		args := append(onCluster(j.cluster), "--noheader", "--format=%F", "--jobs="+j.numbers[i])
		queued, err := call(ctx, nil, "squeue", args...)
		if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // ended, and since forgotten
			return false, err
		}
		if listed.MatchString(queued) {
			return true, nil
		}
	}
	return false, nil
}

var (
	listed    = regexp.MustCompile(`(?m)^\s*\d+`) // and not the "CLUSTER: name" of some versions
	logName   = regexp.MustCompile(`-(\d+)\.log$`)
	stoppedBy = regexp.MustCompile(`(?i)\*\*\* .* CANCELLED .*|Detected \d+ oom.kill.*|Exceeded job memory limit.*`)
)

// Complaints returns the first few of Slurm's reasons for stopping these jobs, each after the name of its log.
func (j Jobs) Complaints() (lines []string) {
	const most = 3
	entries, _ := os.ReadDir(j.dir) // with no logs there is nothing to add
	for _, e := range entries {
		match := logName.FindStringSubmatch(e.Name())
		if match == nil || len(lines) == most || !j.mayHave(match[1]) {
			continue
		}
		log, _ := os.ReadFile(filepath.Join(j.dir, e.Name()))
		if reason := stoppedBy.Find(log); reason != nil {
			lines = append(lines, fmt.Sprintf("%s: %s", e.Name(), reason))
		}
	}
	return lines
}

// mayHave tells these jobs from earlier ones. An array's tasks get numbers of their own, after the first job's.
func (j Jobs) mayHave(number string) bool {
	first, _ := strconv.Atoi(j.numbers[0])
	n, _ := strconv.Atoi(number)
	return n >= first
}
