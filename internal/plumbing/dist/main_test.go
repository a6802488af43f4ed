package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// tests/test_install.py builds a real archive, and runs the program in it.

var staged = fstest.MapFS{"lastmile": {Data: []byte("program"), Mode: 0o755}}

func TestWindowsGetsAZipFile(t *testing.T) {
	ending, data, err := archiveFor("windows", staged)
	archive := fixture.Must(zip.NewReader(bytes.NewReader(fixture.Must(data, err)(t)), int64(len(data))))(t)
	if got := fixture.Must(fs.ReadFile(archive, "lastmile"))(t); ending != ".zip" || string(got) != "program" {
		t.Errorf("got %q in a %s", got, ending)
	}
}

func TestATarFileKeepsTheProgramExecutable(t *testing.T) {
	ending, data, err := archiveFor("darwin", staged)
	archive := tar.NewReader(fixture.Must(gzip.NewReader(bytes.NewReader(fixture.Must(data, err)(t))))(t))
	header := fixture.Must(archive.Next())(t)
	got := fixture.Must(io.ReadAll(archive))(t)
	if ending != ".tar.gz" || string(got) != "program" || header.Mode != 0o755 {
		t.Errorf("got %q with mode %o in a %s", got, header.Mode, ending)
	}
}
