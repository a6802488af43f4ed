package slurm

import (
	"context"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

var reserved = regexp.MustCompile(`^(-a|-d|-D|-W|--(array|dependency|chdir|wrap|wait|test-only)(=|$))`)

// CheckOptions refuses the sbatch options that would break the chain of jobs.
func CheckOptions(options []string) error {
	for _, option := range options {
		if !strings.HasPrefix(option, "-") || reserved.MatchString(option) {
			return input.Errorf("", 0, "--sbatch %q cannot be passed on; give one option each time, "+
				"as in --sbatch=--partition=short, and size the array with --tasks", option)
		}
	}
	return nil
}

// setting returns what sbatch will take for an option: the last one given, or else its variable.
func setting(options []string, variable string, prefixes ...string) string {
	value := os.Getenv(variable)
	for _, option := range options {
		for _, prefix := range prefixes {
			if rest, found := strings.CutPrefix(option, prefix); found {
				value = strings.TrimSpace(rest)
			}
		}
	}
	return value
}

// exportOption returns the option that lets the given NAME=VALUE reach a job, if the user's options would not.
// It holds only the names, since Slurm stores and shows its command line.
func exportOption(options, variables []string) []string {
	list := setting(options, "SBATCH_EXPORT", "--export=")
	if variables == nil || list == "" || strings.EqualFold(list, "ALL") {
		return nil
	}
	var names []string
	if !strings.EqualFold(list, "NONE") && !strings.EqualFold(list, "NIL") {
		names = append(names, list)
	}
	for _, variable := range variables {
		name, _, _ := strings.Cut(variable, "=")
		names = append(names, name)
	}
	return []string{"--export=" + strings.Join(names, ",")}
}

// allowedTasks returns the tasks wanted, or fewer if a cluster that may get the array has a lower limit.
func allowedTasks(ctx context.Context, options []string, wanted int) (int, error) {
	clusters := setting(options, "SBATCH_CLUSTERS", "--clusters=", "--cluster=", "-M")
	if clusters == "all" {
		clusters = "" // scontrol takes only one, so the local cluster stands for all
	}
	for cluster := range strings.SplitSeq(clusters, ",") {
		config, err := call(ctx, nil, "scontrol", append(onCluster(cluster), "show", "config")...)
		if err != nil {
			return 0, err
		}
		wanted = mostTasks(config, wanted)
	}
	return wanted, nil
}

var arrayLimit = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)|max_array_tasks=(\d+)`)

func mostTasks(config string, wanted int) int {
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1] + match[2]) // one is empty, and the other digits
		wanted = min(wanted, limit)
	}
	return wanted
}
