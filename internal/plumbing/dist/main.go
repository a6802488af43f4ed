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
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: dist VERSION [OS/ARCH...]")
	}
	version, targets := os.Args[1], os.Args[2:]
	if len(targets) == 0 {
		targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}
	}
	err, sums := os.MkdirAll("dist", 0o750), ""
	for _, target := range targets {
		name, archive, fault := pack(version, target)
		if err = errors.Join(err, fault); err != nil {
			log.Fatal(err)
		}
		sums += fmt.Sprintf("%x  %s\n", sha256.Sum256(archive), name)
		err = os.WriteFile(filepath.Join("dist", name), archive, 0o600)
	}
	if err = errors.Join(err, os.WriteFile(filepath.Join("dist", "SHA256SUMS"), []byte(sums), 0o600)); err != nil {
		log.Fatal(err)
	}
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
	build := exec.CommandContext(context.Background(), "go", "build", "-trimpath", "-o", folder+string(filepath.Separator), //nolint:gosec // the maintainer's own arguments
		"-ldflags", "-s -w -X github.com/lastmile/lastmile/internal/plumbing/version.release="+version, "./cmd/lastmile")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	err = errors.Join(build.Run(), os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")))
	for _, file := range []string{"README.md", "LICENSE"} {
		text, fault := os.ReadFile(file)
		err = errors.Join(err, fault, os.WriteFile(filepath.Join(folder, file), text, 0o644)) //nolint:gosec // for all to read
	}
	var b bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&b)
		err = errors.Join(err, w.AddFS(os.DirFS(stage)), w.Close())
		return name + ".zip", b.Bytes(), err
	}
	packed := gzip.NewWriter(&b)
	w := tar.NewWriter(packed)
	err = errors.Join(err, w.AddFS(os.DirFS(stage)), w.Close(), packed.Close())
	return name + ".tar.gz", b.Bytes(), err
}
