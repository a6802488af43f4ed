package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// MaxBytes limits a file's size, both as stored and unpacked.
const MaxBytes = 1 << 30

// ReadFile returns a file's bytes as stored.
func ReadFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, Errorf(path, 0, "no such file; check the path")
	case err == nil && info.IsDir():
		return nil, Errorf(path, 0, "this is a folder; name a file")
	case err == nil && info.Size() > MaxBytes:
		return nil, Errorf(path, 0, "the file has %d MB and the limit is %d MB; split it or drop unused columns",
			info.Size()>>20, MaxBytes>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, Errorf(path, 0, "cannot be read: %v", errors.Unwrap(err))
	}
	return data, nil
}

// Unpack returns data, unpacked if it is gzipped.
func Unpack(name string, data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, nil
	}
	// Measure first: a small file that unpacks past the limit must not fill the memory.
	var size int64
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(r, MaxBytes+1))
	}
	if size > MaxBytes {
		return nil, Errorf(name, 0, "it unpacks to more than the limit of %d MB; split it or drop unused columns",
			MaxBytes>>20)
	}
	plain := make([]byte, size)
	if err == nil {
		err = r.Reset(bytes.NewReader(data))
	}
	if err == nil {
		_, err = io.ReadFull(r, plain)
	}
	if err != nil {
		return nil, Errorf(name, 0, "the gzip data is damaged or cut short (%v); copy or pack the file again", err)
	}
	return plain, nil
}

// Text returns a stored file as UTF-8 with Unix line endings. It takes gzip, byte-order marks and
// UTF-16; anything else that is not UTF-8 is read as Windows-1252.
func Text(name string, data []byte) ([]byte, error) {
	data, err := Unpack(name, data)
	if err != nil {
		return nil, err
	}
	if from := encodingOf(data); from != nil {
		data, err = from.NewDecoder().Bytes(data)
		if err != nil {
			return nil, Errorf(name, 0, "the text cannot be decoded (%v); save it as UTF-8", err)
		}
	}
	for bom := []byte("\uFEFF"); bytes.HasPrefix(data, bom); {
		data = data[len(bom):]
	}
	data = bytes.TrimRight(data, "\x1a") // the end-of-file mark of old Windows tools
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return nil, Errorf(name, 1+bytes.Count(data[:at], []byte("\n")), "this is not text; save it as UTF-8")
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = unixLines(data)
	}
	return data, nil
}

func encodingOf(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 3 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 3 && data[0] == 0 && data[1] != 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return nil
}

// unixLines turns CR, CR LF and the CR CR LF of a doubled conversion into LF.
func unixLines(data []byte) []byte {
	out := make([]byte, 0, len(data))
	for i := 0; i < len(data); i++ {
		b := data[i]
		if b == '\r' {
			b = '\n'
			if bytes.HasPrefix(data[i:], []byte("\r\r\n")) {
				i += 2
			} else if bytes.HasPrefix(data[i:], []byte("\r\n")) {
				i++
			}
		}
		out = append(out, b)
	}
	return out
}
