// Package version says which program this is.
package version

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
)

const module = "github.com/lastmile/lastmile"

// release is set by the linker in release archives, and by `make build`.
var release string

// String returns the product's version.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "development"
}

// Build returns a hash of the running program. Unlike the version, it also changes with an edit
// that is not committed, with a user's own policy, and with the kind of processor.
var Build = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	f, err := os.Open(path)
	if err != nil {
		return "", fmt.Errorf("the program must be able to read itself, "+
			"to tell its results from another version's: %w", err)
	}
	defer func() { _ = f.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
})
