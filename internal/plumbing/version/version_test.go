package version

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// The linker ignores a -X for a name that does not exist, so moving this package would lose the stamp silently.
func TestBuildsStampThisPackage(t *testing.T) {
	for _, path := range []string{"../../../Makefile", "../dist/main.go"} {
		text := string(fixture.Must(os.ReadFile(path))(t))
		if !strings.Contains(text, module+"/internal/plumbing/version.release") {
			t.Errorf("%s does not stamp the version", path)
		}
	}
	release = "v9.9.9"
	defer func() { release = "" }()
	if String() != release {
		t.Errorf("got %s", String())
	}
}

func TestBuildIsTheHashOfTheProgram(t *testing.T) {
	program := fixture.Must(os.ReadFile(fixture.Must(os.Executable())(t)))(t)
	if got := fixture.Must(Build())(t); got != fmt.Sprintf("%x", sha256.Sum256(program)) {
		t.Errorf("got %s", got)
	}
}
