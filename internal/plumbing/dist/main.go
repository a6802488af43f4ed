// Command dist builds the release archives and their checksums into dist/. Run it from the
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
	if len(os.Args) < 2 {
		log.Fatal("usage: dist VERSION [OS/ARCH...]")
	}
	targets := os.Args[2:]
	if len(targets) == 0 {
		targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}
	}
	if err := release(os.Args[1], targets); err != nil {
		log.Fatal(err)
	}
}

func release(version string, targets []string) error {
	if err := os.MkdirAll("dist", 0o750); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		name, archive, err := pack(version, target)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join("dist", name), archive, 0o600); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join("dist", "SHA256SUMS"), sums, 0o600)
}

func pack(version, target string) (name string, archive []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	stage, err := os.MkdirTemp("", "lastmile-")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	name = fmt.Sprintf("lastmile-%s-%s-%s", version, system, processor)
	folder := filepath.Join(stage, name)
	build := exec.CommandContext(context.Background(), "go", "build", //nolint:gosec // the maintainer's own arguments
		"-trimpath", "-ldflags", "-s -w -X "+stamp+"="+version,
		"-o", folder+string(filepath.Separator), "./cmd/lastmile")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	build.Stderr = os.Stderr
	if err := errors.Join(build.Run(), copyDocs(folder)); err != nil {
		return "", nil, err
	}
	ending, archive, err := archiveFor(system, os.DirFS(stage))
	return name + ending, archive, err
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
