package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/roads/drawn"
)

// otherPages are those of the manual that open with no command of ours.
var otherPages = map[string]string{
	"optimiser":       "its example is Go, and has a test of its own below",
	"python":          "make test-tools runs its example",
	"tables":          "make test-tools runs its example",
	"policy-protocol": "make test-tools runs its example",
	"benchmarks":      "it needs the public data",
	"architecture":    "it is for developers",
	"development":     "it is for developers",
	"glossary":        "it is a list of words",
}

func TestEachPagesExampleRuns(t *testing.T) {
	pages := []string{"../README"}
	for _, path := range fixture.Must(filepath.Glob(filepath.Join("..", "..", "docs", "*.md")))(t) {
		if page := strings.TrimSuffix(filepath.Base(path), ".md"); otherPages[page] == "" {
			pages = append(pages, page)
		}
	}
	for _, page := range pages {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text := doc(t, page)
			if page != "tutorial" {
				text, _, _ = strings.Cut(text, "\n## ")
			}
			if follow(t, text) == 0 {
				t.Error("the page does not open with a command")
			}
		})
	}
}

var (
	blockAfterParagraph = regexp.MustCompile("(?s)([^\n]*)\n\n```(\\w+)\n(.*?)```")
	shellWord           = regexp.MustCompile(`'([^']*)'|(\S+)`)
)

// follow does what a text tells its reader to, in a folder that holds only a map. It returns the number of commands.
func follow(t *testing.T, text string) (commands int) {
	dir := filepath.Dir(fixture.Files(t, "city.osm.pbf", drawn.Grid(20).PBF()))
	for _, block := range blockAfterParagraph.FindAllStringSubmatch(text, -1) {
		paragraph, language, body := block[1], block[2], block[3]
		if names := regexp.MustCompile("`(\\w+\\."+language+")`").FindAllStringSubmatch(paragraph, -1); names != nil {
			fixture.Must(0, os.WriteFile(filepath.Join(dir, names[len(names)-1][1]), []byte(body), 0o600))(t)
		}
		for line := range strings.Lines(body) {
			if arguments, ours := strings.CutPrefix(line, "lastmile "); ours && language == "sh" {
				runBriefly(t, dir, arguments)
				commands++
			}
		}
	}
	return commands
}

// runBriefly runs a command line of the manual, with few days and little search.
func runBriefly(t *testing.T, dir, line string) {
	line, _, _ = strings.Cut(line, " #")
	var args []string
	for _, word := range shellWord.FindAllStringSubmatch(line, -1) {
		args = append(args, word[1]+word[2])
	}
	plays := args[0] == "run" || args[0] == "break-even"
	switch {
	case args[0] == "break-even" || strings.Contains(line, "--until"):
		args = append(args, "--set=search.effort=0.002", "--max-days=4")
	case plays:
		args = append(args, "--set=search.effort=0.002", "--set=calendar.days=2")
	}
	command := exec.CommandContext(t.Context(), "lastmile", args...)
	command.Dir = dir
	command.Env = append(os.Environ(), "XDG_CACHE_HOME="+dir)
	out, err := command.CombinedOutput()
	says := func(words string) bool { return strings.Contains(string(out), words) }
	if err != nil || says("has no effect") || plays && !says("report.html") {
		t.Fatalf("lastmile %s: %v\n%s", line, err, out)
	}
}

func TestTheOptimisersExampleIsTheOneThatGoRuns(t *testing.T) {
	block := blockAfterParagraph.FindStringSubmatch(doc(t, "optimiser"))
	example := string(fixture.Must(os.ReadFile(filepath.Join("..", "..", "optimize", "example_test.go")))(t))
	if block[2] != "go" || !strings.Contains(strings.ReplaceAll(example, "\n\t", "\n"), block[3]) {
		t.Errorf("optimize/example_test.go does not have\n%s", block[3])
	}
}
