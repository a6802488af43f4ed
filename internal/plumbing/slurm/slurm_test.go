package slurm

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// tests/test_slurm.py submits to a real cluster.

func TestAShellReadsQuotedWordsBack(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs sh")
	}
	words := []string{"plain", "two words", `it's "quoted"`, "$HOME `pwd` $(pwd)", "", "a\nb", `\*;&|~`}
	out, err := exec.CommandContext(t.Context(), "sh", "-c", "printf '%s:' "+Quote(words...)).Output()
	if want := strings.Join(words, ":") + ":"; err != nil || string(out) != want {
		t.Errorf("got %q and %v, want %q", out, err, want)
	}
}

func TestTheArrayKeepsToBothLimits(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize   = 1001\n":                                        50,
		"X = 1\nMaxArraySize = 7\n":                                      7,
		"MaxArraySize = 99\nSchedulerParameters = a,max_array_tasks=9\n": 9,
	} {
		if got := mostTasks(config, 50); got != want {
			t.Errorf("%q: got %d, want %d", config, got, want)
		}
	}
}
