// Package durable writes files so that a crash leaves either the old contents or the new.
package durable

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

const partialSuffix = ".partial"

// IsPartial reports whether a file's name is that of an unfinished write.
func IsPartial(name string) bool {
	return strings.HasPrefix(name, ".") && strings.HasSuffix(name, partialSuffix)
}

// A File takes its name only when it is committed.
type File struct {
	*bufio.Writer
	temporary *os.File
	path      string
}

// Create starts a file. Defer Abandon.
func Create(path string) (*File, error) { return CreateVia(filepath.Dir(path), path) }

// CreateVia is [Create] with the unfinished file in another folder of the same file system.
func CreateVia(dir, path string) (*File, error) {
	temporary, err := os.CreateTemp(dir, "."+filepath.Base(path)+".*"+partialSuffix)
	if err != nil {
		return nil, explain(path, err)
	}
	return &File{bufio.NewWriterSize(temporary, 1<<16), temporary, path}, nil
}

// Commit puts the file on the disk under its name.
func (f *File) Commit() error {
	err := errors.Join(f.Flush(), f.temporary.Sync())
	_ = f.temporary.Chmod(0o644) // some shared file systems have no modes
	err = errors.Join(err, f.temporary.Close())
	if err == nil {
		err = rename(f.temporary.Name(), f.path)
	}
	if err != nil {
		return explain(f.path, err)
	}
	if dir, err := os.Open(filepath.Dir(f.path)); err == nil {
		_ = dir.Sync() // Windows cannot sync a folder, and need not
		return dir.Close()
	}
	return nil
}

// Abandon removes the file, unless it was committed.
func (f *File) Abandon() {
	_ = f.temporary.Close()
	_ = os.Remove(f.temporary.Name())
}

// Write creates a file from what fill writes.
func Write(path string, fill func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Abandon()
	if err := fill(f); err != nil {
		if f.Flush() != nil {
			return explain(path, err)
		}
		return err
	}
	return f.Commit()
}

// WriteBytes creates a file with the given contents.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func explain(path string, err error) error {
	var cause *os.PathError
	if errors.As(err, &cause) {
		err = cause.Err
	}
	if runtime.GOOS == "windows" && isHeld(err) {
		return fmt.Errorf("cannot write %s: %w; close any program that has it open, "+
			"check the folder's permissions, and run the command again", path, err)
	}
	return fmt.Errorf("cannot write %s: %w; check the disk's space and the folder's permissions, "+
		"and run the command again", path, err)
}
