package extract

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmxml"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 2_000_000_000

// Hash returns the SHA-256 of a map, in hex. It first makes the checks that need no reading.
func Hash(file string) (string, error) {
	f, _, err := open(file)
	if err != nil {
		return "", err
	}
	defer closeRead(f)
	hash := sha256.New()
	if _, err := io.Copy(hash, f); err != nil {
		return "", damaged(file, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// open opens a map that is neither too large nor, if it is PBF, cut off. It also returns the first bytes.
func open(file string) (f *os.File, head []byte, err error) {
	info, err := os.Stat(file)
	if err == nil {
		f, err = os.Open(file)
	}
	var cause *fs.PathError
	if errors.As(err, &cause) {
		return nil, nil, input.Errorf(file, 0, "cannot be read: %v; check the map's path", cause.Err)
	}
	head = make([]byte, 512)
	n, _ := f.ReadAt(head, 0) // a file that gives nothing is refused as no map
	head = head[:n]
	switch {
	case info.Size() > MaxBytes:
		err = input.Errorf(file, 0, "is %.1f GB, and a map may be at most %d GB; download a smaller region, "+
			"or cut this one with osmium extract", float64(info.Size())/1e9, MaxBytes/1_000_000_000)
	case isPBF(head) && !wholeBlocks(f, info.Size()):
		err = input.Errorf(file, 0, "is cut off or damaged: it does not end where a block does; download it again")
	case !isPBF(head) && !isGzip(head) && !isBzip2(head) && !bytes.Contains(head, []byte("<osm")):
		err = input.Errorf(file, 0, "is not an OpenStreetMap extract; give an .osm.pbf or .osm file")
	}
	if err != nil {
		return nil, nil, errors.Join(err, f.Close())
	}
	return f, head, nil
}

func isPBF(head []byte) bool   { return bytes.Contains(head[:min(len(head), 32)], []byte("OSMHeader")) }
func isGzip(head []byte) bool  { return bytes.HasPrefix(head, []byte{0x1f, 0x8b}) }
func isBzip2(head []byte) bool { return bytes.HasPrefix(head, []byte("BZh")) }

// scan visits at least the nodes of a file, or else at least its ways and relations.
func scan(ctx context.Context, file string, nodes bool, visit func(osm.Object) error) error {
	f, head, err := open(file)
	if err != nil {
		return err
	}
	defer closeRead(f)
	var text io.Reader = bufio.NewReaderSize(f, 1<<16)
	var scanner osm.Scanner
	switch {
	case isPBF(head):
		return scanPBF(ctx, file, text, nodes, visit)
	case isGzip(head):
		text, err = gzip.NewReader(text)
		if err != nil {
			return damaged(file, err)
		}
		scanner = osmxml.New(ctx, text)
	case isBzip2(head):
		scanner = osmxml.New(ctx, bzip2.NewReader(text))
	default:
		scanner = osmxml.New(ctx, text)
	}
	defer closeRead(scanner)
	for scanner.Scan() {
		if err := visit(scanner.Object()); err != nil {
			return err
		}
	}
	if err := scanner.Err(); err != nil && ctx.Err() == nil {
		return damaged(file, err)
	}
	return ctx.Err()
}

func scanPBF(ctx context.Context, file string, r io.Reader, nodes bool, visit func(osm.Object) error) error {
	for objects, err := range readPBF(ctx, r, nodes) {
		if err != nil {
			return damaged(file, err)
		}
		for _, object := range objects {
			if err := visit(object); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// closeRead closes what was only read, which can lose nothing.
func closeRead(c io.Closer) { _ = c.Close() }

func damaged(file string, cause error) error {
	return input.Errorf(file, 0, "is cut off or damaged (%v); download it again", cause)
}
