package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// programKind is the kind of policy that is a child process.
const programKind = "program"

// A Program is a policy that runs as a child process. Reading its table starts nothing.
type Program struct {
	Command []string
	Folder  string        // in which it runs, and to which its paths are relative
	Sources []string      // further files and folders that its decisions depend on
	Timeout time.Duration // for each decision
	Params  map[string]any
}

// Program reads the whole table as a program's. Each key that is not ours is one of its Params.
func (p *Params) Program() Program {
	t := p.table
	command := t.Field("command").Need(`give the program and its arguments, as in ["python", "policy.py"]`)
	if command.Present() && (!command.IsList() || len(command.List()) == 0) {
		command.Fail(`must be a list of the program and its arguments, as in ["python", "policy.py"]`)
	}
	timeout := t.Field("timeout")
	program := Program{
		Command: texts(command),
		Folder:  t.Field("folder").Path(),
		Sources: texts(t.Field("sources")),
		Timeout: time.Duration(timeout.Duration(120) * float64(time.Second)),
		Params:  map[string]any{},
	}
	if program.Timeout == 0 {
		timeout.Fail("must be more than zero")
	}
	for _, key := range t.Keys() {
		if !slices.Contains([]string{"kind", "command", "folder", "sources", "timeout"}, key) {
			program.Params[key] = t.Field(key).Node().Plain()
		}
	}
	return program
}

func texts(list config.Field) []string {
	var words []string
	for _, item := range list.List() {
		words = append(words, item.Text(""))
	}
	return words
}

// anchorPrograms gives each program an absolute folder. The default is that of the file with its command.
func anchorPrograms(root *config.Node) *config.Node {
	for _, name := range root.Get("policy").Keys() {
		table := root.Get("policy", name)
		command := table.Get("command")
		if kind := table.Get("kind"); command == nil || kind == nil || kind.Plain() != programKind {
			continue
		}
		given := config.Read(table, "").Field("folder")
		if given.Present() && given.Path() == "" {
			continue // reading the table reports it
		}
		if folder, err := filepath.Abs(cmp.Or(given.Path(), command.Dir)); err == nil {
			table = table.With("folder", config.Value(command.Origin, folder))
			root = root.With("policy", root.Get("policy").With(name, table))
		}
	}
	return root
}

// programDigest leaves out the keys that change no decision, so that a study can be moved or given more time.
func programDigest(table *config.Node) string {
	keys, _ := table.Plain().(map[string]any)
	maps.DeleteFunc(keys, func(key string, _ any) bool { return key == "folder" || key == "timeout" })
	return fmt.Sprintf("%#v", keys)
}
