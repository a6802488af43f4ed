package extract

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmpbf"
	"github.com/paulmach/osm/osmxml"
	"google.golang.org/protobuf/encoding/protowire"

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

// wholeBlocks steps from one block's header to the next, and reports whether the last block ends with the file.
// The library would find out only at the end, and takes a file that stops after a header as whole.
func wholeBlocks(f io.ReaderAt, size int64) bool {
	const maxHeader, maxBlock, sizeField = 1 << 16, 1 << 25, 3
	at := int64(0)
	for at < size {
		var length [4]byte
		if _, err := f.ReadAt(length[:], at); err != nil || binary.BigEndian.Uint32(length[:]) > maxHeader {
			return false
		}
		header := make([]byte, binary.BigEndian.Uint32(length[:]))
		if _, err := f.ReadAt(header, at+4); err != nil || len(header) == 0 {
			return false
		}
		at += 4 + int64(len(header))
		for len(header) > 0 {
			field, _, n := protowire.ConsumeField(header)
			if n < 0 {
				return false
			}
			if field == sizeField {
				block, _ := protowire.ConsumeVarint(header[1:])
				if block > maxBlock {
					return false
				}
				at += int64(block)
			}
			header = header[n:]
		}
	}
	return at == size
}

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
		blocks := osmpbf.New(ctx, text, 2)
		blocks.SkipNodes = !nodes
		blocks.SkipWays = nodes
		blocks.SkipRelations = nodes
		scanner = blocks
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

// closeRead closes what was only read, which can lose nothing.
func closeRead(c io.Closer) { _ = c.Close() }

func damaged(file string, cause error) error {
	return input.Errorf(file, 0, "is cut off or damaged (%v); download it again", cause)
}
