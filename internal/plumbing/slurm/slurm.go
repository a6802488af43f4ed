// Package slurm submits a sweep's shards as a job array, and watches them. Slurm does all the scheduling.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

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

// call runs one of Slurm's commands, with some more NAME=VALUE in its environment.
func call(ctx context.Context, variables []string, name string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...) //nolint:gosec // Slurm's own commands, with no shell
	cmd.Stderr = &complaint
	// A user's defaults for squeue, such as SQUEUE_STATES, would hide jobs from us.
	isFilter := func(variable string) bool { return strings.HasPrefix(variable, "SQUEUE_") }
	cmd.Env = append(slices.DeleteFunc(os.Environ(), isFilter), variables...)
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not on the PATH; run this on a cluster's login node, or leave out --slurm", name)
	} else if err != nil {
		return "", fmt.Errorf("%s failed: %s (%w)", name, strings.TrimSpace(complaint.String()), err)
	}
	return string(out), nil
}

// onCluster returns the option that names a cluster, and none for the local one.
func onCluster(name string) []string {
	if name == "" {
		return nil
	}
	return []string{"--clusters=" + name}
}
