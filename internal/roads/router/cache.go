package router

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
)

// cached returns the value stored under a key, or else builds and stores it. A damaged file is built again.
// No folder, or one that cannot be written, costs only time, so it is no error here.
func cached[T any](folder, kind string, key []byte, build func() (*T, error)) (*T, error) {
	if folder == "" {
		return build()
	}
	sum := sha256.Sum256(key)
	file := filepath.Join(folder, fmt.Sprintf("%x.%s", sum[:16], kind))
	if data, err := os.ReadFile(file); err == nil && len(data) > crc32.Size {
		body, check := data[:len(data)-crc32.Size], data[len(data)-crc32.Size:]
		value := new(T)
		intact := crc32.ChecksumIEEE(body) == binary.BigEndian.Uint32(check)
		if intact && gob.NewDecoder(bytes.NewReader(body)).Decode(value) == nil {
			return value, nil
		}
	}
	value, err := build()
	if err == nil && os.MkdirAll(folder, 0o750) == nil {
		_ = durable.Write(file, func(w io.Writer) error {
			check := crc32.NewIEEE()
			if err := gob.NewEncoder(io.MultiWriter(w, check)).Encode(value); err != nil {
				return err
			}
			_, err := w.Write(check.Sum(nil))
			return err
		})
	}
	return value, err
}
