package api

import (
	"flag"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

var release = flag.String("release", "", "write the listing from the checkout of a release in this folder")

const (
	listingFile = "testdata/released.txt"
	module      = "github.com/lastmile/lastmile/"
)

// listModule lists the public packages of a checkout, from the compiler's export data.
func listModule(t *testing.T, dir string) (lines []string) {
	t.Helper()
	public := []string{"optimize", "policy", "report", "policytest", "scenario", "scenarios", "sim"}
	args := []string{"list", "-export", "-f", "{{.ImportPath}}={{.Export}}"}
	for _, name := range public {
		args = append(args, module+name)
	}
	list := exec.CommandContext(t.Context(), "go", args...)
	list.Dir = dir
	list.Stderr = os.Stderr
	files := map[string]string{}
	for line := range strings.Lines(string(fixture.Must(list.Output())(t))) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "=")
		files[path] = file
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(files[path]) }
	packages := importer.ForCompiler(token.NewFileSet(), "gc", open)
	for _, name := range public {
		// The test cache watches the folders that a test reads, and not those that go list reads.
		fixture.Must(os.ReadDir(dir + "/" + name))(t)
		lines = append(lines, List(fixture.Must(packages.Import(module+name))(t))...)
	}
	return lines
}

func TestTheReleasedAPIIsKept(t *testing.T) {
	if *release != "" {
		text := strings.Join(listModule(t, *release), "\n") + "\n"
		fixture.Must(0, os.WriteFile(listingFile, []byte(text), 0o600))(t)
	}
	text := strings.TrimSpace(string(fixture.Must(os.ReadFile(listingFile))(t)))
	released := strings.Split(strings.ReplaceAll(text, "\r", ""), "\n")
	for _, line := range Broken(released, listModule(t, "../../..")) {
		t.Errorf("removed or changed since the release: %s", line)
	}
}

func listSource(t *testing.T, source string) []string {
	t.Helper()
	files := token.NewFileSet()
	file := fixture.Must(parser.ParseFile(files, "p.go", "package p\n"+source, 0))(t)
	return List(fixture.Must(new(types.Config).Check("p", files, []*ast.File{file}, nil))(t))
}

func TestOnlyBreakingChangesAreReported(t *testing.T) {
	for _, c := range []struct{ before, after, want string }{
		{"func F() {}", "func G() {}", "p.F func()"},
		{"func F(int) {}", "func F(int64) {}", "p.F func(int)"},
		{"func F(...int) {}", "func F([]int) {}", "p.F func(...int)"},
		{"const C = 1", "const C = 2", "p.C const untyped int = 1"},
		{"type T struct{ A int }", "type T struct{ A bool }", "p.T.A field int"},
		{"type T struct{ e }; type e struct{ A int }", "type T struct{}", "p.T.A field int"},
		{"type T struct{}", "type T struct{ a []int }", "p.T is comparable"},
		{"type T int; func (T) M() {}", "type T int; func (*T) M() {}", "p.T.M on value func()"},
		{"type I interface{ M() }", "type I interface{ M(); N() }", "p.I type interface{M func()}"},
		{"func F(a int) {}", "func F(b int) {}; func G() {}", ""},
		{"type T struct{ A, b int }", "type T struct{ A, C int }; func (T) M() {}", ""},
	} {
		got := strings.Join(Broken(listSource(t, c.before), listSource(t, c.after)), "\n")
		if got != c.want {
			t.Errorf("from %q to %q: got %q, want %q", c.before, c.after, got, c.want)
		}
	}
}
