package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/parquet-go/parquet-go"
	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// tests/test_formats.py has files from pyarrow, polars, pandas and DuckDB in each compression and type.

type stop struct {
	Order string  `col:"order"`
	Trip  int     `col:"trip,nullzero"`
	Km    float64 `col:"km"`
	Late  bool    `col:"late"`
}

// stored returns a result table's path, and its bytes as Arrow and as Parquet.
func stored(t *testing.T, rows []stop) (path string, asArrow, asParquet []byte) {
	path = filepath.Join(t.TempDir(), "stops.arrow")
	fixture.Must(0, WriteAll(path, rows))(t)
	var b bytes.Buffer
	r := fixture.Must(Open(path))(t)
	fixture.Must(0, errors.Join(r.ToParquet(&b), r.Close()))(t)
	return path, fixture.Must(os.ReadFile(path))(t), b.Bytes()
}

func lines(data []byte) (all []string, err error) {
	next, err := TextRows(data)
	for err == nil {
		var cells []string
		cells, err = next()
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		all = append(all, strings.Join(cells, "|"))
	}
	return nil, err
}

func TestATableComesBackInEachForm(t *testing.T) {
	for _, n := range []int{0, 1, batchRows, 2*batchRows + 1} {
		var rows []stop
		want := []string{"order|trip|km|late"}
		for i := 1; i <= n; i++ {
			rows = append(rows, stop{fmt.Sprint("é", i), -i, float64(i) / 4, i%3 == 0})
			want = append(want, fmt.Sprintf("é%d|%d|%g|%v", i, -i, float64(i)/4, i%3 == 0))
		}
		path, asArrow, asParquet := stored(t, rows)
		if got := fixture.Must(ReadAll[stop](path))(t); !slices.Equal(got, rows) {
			t.Errorf("%d rows: read %d structs, or other ones", n, len(got))
		}
		for _, data := range [][]byte{asArrow, asParquet} {
			if got, err := lines(data); !Recognises(data) || !slices.Equal(got, want) {
				t.Errorf("%d rows as %s: got %d lines and %v", n, data[:3], len(got), err)
			}
		}
	}
}

func TestWhatIsMissingIsNull(t *testing.T) {
	_, asArrow, asParquet := stored(t, []stop{{Km: math.Inf(1)}})
	for _, data := range [][]byte{asArrow, asParquet} {
		if got := fixture.Must(lines(data))(t); got[1] != "|||false" {
			t.Errorf("%s: got %q", data[:3], got)
		}
	}
}

func TestParquetsOwnTypes(t *testing.T) {
	type row struct {
		Local time.Time `parquet:"local,timestamp(microsecond:local)"`
		UTC   time.Time `parquet:"utc,timestamp(millisecond)"`
		Day   int32     `parquet:"day,date"`
		Price int64     `parquet:"price,decimal(3:12)"`
		Big   uint64    `parquet:"big"`
		Pair  []float32 `parquet:"pair,list"`
		Door  struct {
			Floor int32 `parquet:"floor"`
		} `parquet:"door"`
	}
	at := time.Date(2024, 3, 5, 9, 30, 0, 5e8, time.UTC)
	var b bytes.Buffer
	rows := []row{{Local: at, UTC: at, Day: 19787, Price: -50, Big: 1 << 63, Pair: []float32{48.1, 2}}}
	fixture.Must(0, parquet.Write(&b, rows))(t)
	want := []string{
		"local|utc|day|price|big|pair|door.floor",
		"2024-03-05T09:30:00.5|2024-03-05T09:30:00.5Z|2024-03-05|-0.050|9223372036854775808|48.1,2|0",
	}
	if got := fixture.Must(lines(b.Bytes()))(t); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestDecimalsAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		digits := big.NewInt(rapid.Int64().Draw(t, "digits"))
		scale := rapid.Int32Range(0, 30).Draw(t, "scale")
		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
		want := new(big.Rat).SetFrac(digits, power).FloatString(int(scale))
		if got := decimalText(digits, scale); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	})
}

func TestDamageNeverChangesTheNumberOfRows(t *testing.T) {
	_, _, whole := stored(t, []stop{{"a", 1, 1, true}, {"b", 2, 2, false}, {"c", 3, 3, true}})
	for at := len("PAR1"); at < len(whole); at++ {
		data := slices.Clone(whole)
		data[at] ^= 2
		if got, err := lines(data); err == nil && len(got) != 4 {
			t.Errorf("with byte %d changed: %q", at, got)
		}
	}
}

func TestAnArrowTableThatIsCutShortIsRefused(t *testing.T) {
	path, asArrow, _ := stored(t, make([]stop, batchRows+1))
	file := fixture.Must(ipc.NewFileReader(bytes.NewReader(asArrow)))(t)
	var stream bytes.Buffer
	w := ipc.NewWriter(&stream, ipc.WithSchema(file.Schema()))
	fixture.Must(0, w.Write(fixture.Must(file.Record(0))(t)))(t)
	if _, err := lines(stream.Bytes()); err == nil {
		t.Error("a stream that ends between its batches was read")
	}
	fixture.Must(0, w.Close())(t)
	if got := fixture.Must(lines(stream.Bytes()))(t); len(got) != 1+batchRows {
		t.Errorf("the whole stream has %d lines", len(got))
	}
	fixture.Must(0, os.Truncate(path, int64(len(asArrow)/2)))(t)
	if _, err := ReadAll[stop](path); !input.IsBad(err) {
		t.Errorf("got %v", err)
	}
}
