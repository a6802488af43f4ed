// Command dist builds the release archives, the wheels and their checksums into dist/. Run it from the
// project's root, with the version and perhaps some targets such as linux/amd64.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const stamp = "github.com/lastmile/lastmile/internal/plumbing/version.release"

func main() {
	python := flag.String("python", "python3", "a Python that has hatchling, which builds the wheels")
	flag.Parse()
	if flag.NArg() == 0 {
		log.Fatal("usage: dist [-python PATH] VERSION [OS/ARCH...]")
	}
	targets := flag.Args()[1:]
	if len(targets) == 0 {
		targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}
	}
	if err := release(flag.Arg(0), targets, *python); err != nil {
		log.Fatal(err)
	}
}

func release(version string, targets []string, python string) error {
	if err := os.MkdirAll("dist", 0o750); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		files, err := pack(version, target, python)
		if err != nil {
			return err
		}
		for _, f := range files {
			if err := os.WriteFile(filepath.Join("dist", f.name), f.data, 0o600); err != nil {
				return err
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(f.data), f.name)
		}
	}
	return os.WriteFile(filepath.Join("dist", "SHA256SUMS"), sums, 0o600)
}

type file struct {
	name string
	data []byte
}

// pack builds the program for a target, and returns an archive and a wheel that both hold it.
func pack(version, target, python string) (files []file, err error) {
	system, processor, _ := strings.Cut(target, "/")
	stage, err := os.MkdirTemp("", "lastmile-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	name := fmt.Sprintf("lastmile-%s-%s-%s", version, system, processor)
	folder := filepath.Join(stage, name)
	build := exec.CommandContext(context.Background(), "go", "build", //nolint:gosec // the maintainer's own arguments
		"-trimpath", "-ldflags", "-s -w -X "+stamp+"="+version,
		"-o", folder+string(filepath.Separator), "./cmd/lastmile")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	build.Stderr = os.Stderr
	if err := errors.Join(build.Run(), copyDocs(folder)); err != nil {
		return nil, err
	}
	ending, archive, err := archiveFor(system, os.DirFS(stage))
	if err != nil {
		return nil, err
	}
	wheel, err := wheelOf(folder, version, target, python)
	return []file{{name + ending, archive}, wheel}, err
}

// wheelOf makes a wheel of the program in a folder. python/hatch_build.py reads the variables.
func wheelOf(folder, version, target, python string) (file, error) {
	program := filepath.Join(folder, "lastmile")
	if strings.HasPrefix(target, "windows/") {
		program += ".exe"
	}
	build := exec.CommandContext(context.Background(), python, //nolint:gosec // the maintainer's own arguments
		"-m", "hatchling", "build", "--target", "wheel", "--directory", folder)
	build.Env = append(os.Environ(), "LASTMILE_BINARY="+program, "LASTMILE_TARGET="+target, "LASTMILE_VERSION="+version)
	if said, err := build.CombinedOutput(); err != nil {
		return file{}, fmt.Errorf("building the wheel for %s: %w\n%s", target, err, said)
	}
	wheels, err := fs.Glob(os.DirFS(folder), "*.whl")
	if err != nil || len(wheels) != 1 {
		return file{}, fmt.Errorf("hatchling made %d wheels for %s", len(wheels), target)
	}
	data, err := os.ReadFile(filepath.Join(folder, wheels[0]))
	return file{wheels[0], data}, err
}

func copyDocs(folder string) error {
	err := os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs"))
	for _, file := range []string{"README.md", "LICENSE"} {
		text, readErr := os.ReadFile(file)
		writeErr := os.WriteFile(filepath.Join(folder, file), text, 0o644) //nolint:gosec // for all to read
		err = errors.Join(err, readErr, writeErr)
	}
	return err
}

// archiveFor packs files in the form that a system's users can open.
func archiveFor(system string, files fs.FS) (ending string, archive []byte, err error) {
	var b bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&b)
		err = errors.Join(w.AddFS(files), w.Close())
		return ".zip", b.Bytes(), err
	}
	packed := gzip.NewWriter(&b)
	w := tar.NewWriter(packed)
	err = errors.Join(w.AddFS(files), w.Close(), packed.Close())
	return ".tar.gz", b.Bytes(), err
}
