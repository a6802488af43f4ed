package extract

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/paulmach/osm"
	"google.golang.org/protobuf/encoding/protowire"
)

// PBF is decoded here, and not by paulmach/osm as XML is. Its decoder links zlib's C library wherever cgo is on,
// and then every program that imports ours would need that library's headers to build.
//
// A file is a run of blocks. Each has a length, a header that gives its kind and size, and a packed body.

const (
	maxHeader = 1 << 16
	maxBlock  = 1 << 25
)

var errMalformed = errors.New("a block is malformed")

// A message is the fields of a protocol buffer by number. Each repeated field keeps its order.
type message struct {
	numbers map[protowire.Number]uint64
	parts   map[protowire.Number][][]byte
}

func parse(data []byte) (message, error) {
	m := message{map[protowire.Number]uint64{}, map[protowire.Number][][]byte{}}
	for len(data) > 0 {
		field, kind, length := protowire.ConsumeField(data)
		if length < 0 {
			return m, errMalformed
		}
		_, _, tag := protowire.ConsumeTag(data)
		switch kind {
		case protowire.VarintType:
			m.numbers[field], _ = protowire.ConsumeVarint(data[tag:])
		case protowire.BytesType:
			part, _ := protowire.ConsumeBytes(data[tag:])
			m.parts[field] = append(m.parts[field], part)
		default:
		}
		data = data[length:]
	}
	return m, nil
}

// part returns a field of bytes, or nil.
func (m message) part(field protowire.Number) []byte {
	if parts := m.parts[field]; len(parts) == 1 {
		return parts[0]
	}
	return bytes.Join(m.parts[field], nil)
}

// list returns a packed field of numbers, as far as it is whole.
func (m message) list(field protowire.Number) []uint64 {
	var values []uint64
	for data := m.part(field); len(data) > 0; {
		value, length := protowire.ConsumeVarint(data)
		if length < 0 {
			break
		}
		values = append(values, value)
		data = data[length:]
	}
	return values
}

// sums returns a packed field of signed numbers, each written as its difference from the one before.
func (m message) sums(field protowire.Number) []int64 {
	differences := m.list(field)
	values := make([]int64, len(differences))
	sum := int64(0)
	for i, difference := range differences {
		sum += protowire.DecodeZigZag(difference)
		values[i] = sum
	}
	return values
}

// readHeader reads the start of the next block. It returns io.EOF at the end of the file.
func readHeader(r io.Reader) (kind string, size int64, err error) {
	var length uint32
	if err := binary.Read(r, binary.BigEndian, &length); err != nil {
		return "", 0, err
	}
	if length == 0 || length > maxHeader {
		return "", 0, errMalformed
	}
	data := make([]byte, length)
	if _, err := io.ReadFull(r, data); err != nil {
		return "", 0, io.ErrUnexpectedEOF
	}
	const kindField, sizeField = 1, 3
	header, err := parse(data)
	if err != nil || header.numbers[sizeField] > maxBlock {
		return "", 0, errMalformed
	}
	return string(header.part(kindField)), int64(header.numbers[sizeField]), nil
}

// wholeBlocks steps from one block's header to the next, and reports whether the last block ends with the file.
func wholeBlocks(f io.ReaderAt, size int64) bool {
	r := io.NewSectionReader(f, 0, size)
	for {
		_, body, err := readHeader(r)
		if err != nil {
			return errors.Is(err, io.EOF)
		}
		if at, err := r.Seek(body, io.SeekCurrent); err != nil || at > size {
			return false
		}
	}
}

// readBody reads and unpacks a block's body.
func readBody(r io.Reader, size int64) (message, error) {
	data := make([]byte, size)
	if _, err := io.ReadFull(r, data); err != nil {
		return message{}, io.ErrUnexpectedEOF
	}
	const rawField, zlibField = 1, 3
	body, err := parse(data)
	switch {
	case err != nil:
		return message{}, err
	case body.parts[rawField] != nil:
		return parse(body.part(rawField))
	case body.parts[zlibField] == nil:
		return message{}, errors.New("a block is packed with something other than zlib")
	}
	packed, err := zlib.NewReader(bytes.NewReader(body.part(zlibField)))
	if err != nil {
		return message{}, err
	}
	data, err = io.ReadAll(io.LimitReader(packed, maxBlock))
	if err != nil {
		return message{}, err
	}
	return parse(data)
}

// readPBF returns the nodes, or else the ways and the relations, of each block in turn.
func readPBF(ctx context.Context, r io.Reader, nodes bool) iter.Seq2[[]osm.Object, error] {
	return func(yield func([]osm.Object, error) bool) {
		for ctx.Err() == nil {
			kind, size, err := readHeader(r)
			if errors.Is(err, io.EOF) {
				return
			}
			var body message
			if err == nil {
				body, err = readBody(r, size)
			}
			var objects []osm.Object
			switch {
			case err != nil:
			case kind == "OSMHeader":
				err = checkFeatures(body)
			case kind == "OSMData":
				objects, err = decodeBlock(body, nodes)
			}
			if !yield(objects, err) {
				return
			}
		}
	}
}

// checkFeatures refuses a file that needs more than plain elements, such as one of their history.
func checkFeatures(header message) error {
	const requiredField = 4
	for _, feature := range header.parts[requiredField] {
		if name := string(feature); name != "OsmSchema-V0.6" && name != "DenseNodes" {
			return fmt.Errorf("it needs the feature %.40q", name)
		}
	}
	return nil
}
