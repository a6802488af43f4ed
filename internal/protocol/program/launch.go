package program

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/child"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/protocol/session"
	"github.com/lastmile/lastmile/scenario"
)

// A program is a command, with the files that it is made of.
type program struct {
	pool *pool
	spec scenario.Program

	path    string   // of the executable
	sources []string // files and folders
	digest  string   // of their contents
	fault   error    // why its first process did not greet; it spoils each of its units
}

// open checks a program, and starts it once to ask for its sources.
func (pool *pool) open(spec scenario.Program) (*program, error) {
	p := &program{pool: pool, spec: spec}
	if err := p.locate(); err != nil {
		return nil, err
	}
	w, named, err := p.launch(pool.ctx, spec.Timeout)
	if pool.ctx.Err() != nil && err != nil {
		return nil, pool.ctx.Err()
	}
	p.fault = err
	if err == nil {
		defer pool.give(w)
	}
	for _, name := range slices.Sorted(slices.Values(named)) {
		p.sources = append(p.sources, p.absolute(name))
	}
	p.digest, err = hashFiles(p.sources)
	if err != nil {
		return nil, input.Errorf("", 0, "has a source that cannot be read: %v; correct its sources", err)
	}
	return p, nil
}

func (p *program) absolute(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(p.spec.Folder, name)
}

// locate finds the executable, and the sources that the table names.
func (p *program) locate() (err error) {
	words := p.spec.Command
	name := words[0]
	if filepath.Base(name) == name {
		words = words[1:] // an interpreter on the PATH is no source, and may differ among a cluster's nodes
	} else {
		name = p.absolute(name)
	}
	p.path, err = exec.LookPath(name)
	if err != nil {
		return input.Errorf("", 0, "cannot start its program: %v; name one on the PATH, or its path, as in ./policy",
			err)
	}
	for _, word := range words {
		if info, err := os.Stat(p.absolute(word)); err == nil && info.Mode().IsRegular() {
			p.sources = append(p.sources, p.absolute(word))
		}
	}
	for _, name := range p.spec.Sources {
		p.sources = append(p.sources, p.absolute(name))
	}
	return nil
}

// launch starts a process and greets it. It returns the sources that the process names.
func (p *program) launch(ctx context.Context, timeout time.Duration) (w *worker, sources []string, err error) {
	// Python would otherwise order its sets differently in each process.
	environment := append([]string{"PYTHONHASHSEED=0"}, os.Environ()...)
	process, err := child.Start(&exec.Cmd{
		Path: p.path, Args: append([]string{p.path}, p.spec.Command[1:]...),
		Dir: p.spec.Folder, Env: environment, Stderr: p.pool.stderr,
	})
	if err != nil {
		return nil, nil, err
	}
	w = &worker{program: p, process: process, session: session.New(process.Output, process.Input)}
	err = w.do(ctx, timeout, func(context.Context) (err error) {
		sources, err = w.session.Greet()
		return err
	})
	return w, sources, err
}

// launchAgain starts a further process, which must be of the same sources as the units' keys are.
func (p *program) launchAgain(ctx context.Context, timeout time.Duration) (*worker, error) {
	w, _, err := p.launch(ctx, timeout)
	if err != nil {
		return nil, err
	}
	if digest, err := hashFiles(p.sources); err != nil || digest != p.digest {
		w.process.Kill()
		return nil, errors.New("one of its sources has changed since the run began; run the command again")
	}
	return w, nil
}

// hashFiles hashes the contents of files, and of folders with the names in them. It passes over hidden files
// and Python's caches, which change when a program only runs.
func hashFiles(paths []string) (string, error) {
	hash := sha256.New()
	for _, path := range paths {
		root, err := filepath.EvalSymlinks(path)
		if err != nil {
			return "", err
		}
		err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			hidden := path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__")
			if hidden && entry.IsDir() {
				return fs.SkipDir
			}
			if info, err := os.Stat(path); hidden || err != nil || !info.Mode().IsRegular() {
				return err
			}
			data, err := os.ReadFile(path) //nolint:gosec // the user's own files
			_, _ = fmt.Fprintf(hash, "%q %x\n", strings.TrimPrefix(path, root), sha256.Sum256(data))
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}
