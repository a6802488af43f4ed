package scenario_test

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario"
)

const withProgram = `extends = "starter"
[policy.mine]
kind = "program"
command = ["python", "mine.py"]
size = 30
[sweep]
policy = ["mine"]
`

func TestAProgramsTableIsRead(t *testing.T) {
	file := fixture.Files(t, "study.toml", withProgram)
	elsewhere := t.TempDir()
	read := func(sets ...string) scenario.Program {
		params := fixture.Must(scenario.Load(file, sets...))(t).Cells[0].Policy.Params()
		program := params.Program()
		return fixture.Must(program, params.Err())(t)
	}
	want := scenario.Program{
		Command: []string{"python", "mine.py"}, Folder: filepath.Dir(file), Timeout: 2 * time.Minute,
		Params: map[string]any{"size": int64(30)},
	}
	if got := read(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	want.Folder = elsewhere
	want.Sources = []string{"weights"}
	want.Timeout = 3 * time.Second
	got := read("policy.mine.folder="+elsewhere, "policy.mine.sources=weights", "policy.mine.timeout=3s")
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAProgramsFaultsAreNamed(t *testing.T) {
	file := fixture.Files(t, "study.toml", withProgram)
	for _, set := range []string{"command=python mine.py", "command=[]", "command=[true]", "timeout=0s", "folder=[]"} {
		params := fixture.Must(scenario.Load(file, "policy.mine."+set))(t).Cells[0].Policy.Params()
		params.Program()
		key, _, _ := strings.Cut(set, "=")
		if err := params.Err(); err == nil || !strings.Contains(err.Error(), ": policy.mine."+key) {
			t.Errorf("%s: got %v", set, err)
		}
	}
}

func TestOnlyWhatCanChangeAProgramsDecisionsIsInTheDigest(t *testing.T) {
	file := fixture.Files(t, "study.toml", withProgram)
	digest := func(sets ...string) string {
		return fixture.Must(scenario.Load(file, sets...))(t).Cells[0].Digest(1, 1)
	}
	for set, changes := range map[string]bool{
		"timeout=1h": false, "folder=elsewhere": false, "size=31": true, `size="30"`: true, `command=["other"]`: true,
	} {
		if got := digest() != digest("policy.mine."+set); got != changes {
			t.Errorf("%s changes the digest: %t", set, got)
		}
	}
}
