package infer

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// A column is one of the log's, with what a sample of its cells looks like.
type column struct {
	title string // as the header has it
	name  name
	role  string // the key of orders.columns that it has been given, if any

	filled   int // the cells that are not blank; each count below is of these
	distinct map[string]bool
	numbers  []float64
	whole    int // numbers
	pairs    []table.Pair
	spans    int       // two times in one cell
	dates    int       // with or without a time
	clocks   int       // times of day, with or without a date
	midnight int       // among the clocks
	instants []float64 // in seconds since 1970, or since midnight
}

// mostly reports whether n cells are nearly all that are filled. Real logs have some junk in any column.
func (c *column) mostly(n int) bool { return c.filled > 0 && 5*n >= 4*c.filled }

func (c *column) hasDate() bool  { return c.mostly(c.dates) }
func (c *column) hasClock() bool { return c.clocks > c.midnight && 2*c.clocks > c.filled }

// The sample is every one of the first denseRows rows, and then ever fewer, since a log may be sorted.
const denseRows = 300

// survey reads the log's header, and samples its rows.
func survey(path string, given map[string]string) (columns []*column, rows int, err error) {
	data, err := input.ReadFile(path)
	if err != nil {
		return nil, 0, err
	}
	t, err := openLog(path, data, given)
	if err != nil {
		return nil, 0, err
	}
	for _, title := range t.Header {
		columns = append(columns, &column{title: title, name: parseName(title), distinct: map[string]bool{}})
	}
	for i := 0; t.Next(); i++ {
		if i%(i/denseRows+1) != 0 {
			continue
		}
		rows++
		for at, c := range columns {
			if !t.Missing(at) {
				c.observe(t, at)
			}
		}
	}
	return columns, rows, t.Err()
}

// openLog finds the header: a row that names two coordinates, or else one that names both in a column.
// Failing those, it is the widest of the first rows, and the values must say which column has the places.
func openLog(path string, data []byte, given map[string]string) (*table.Table, error) {
	namesTwo := func(header []string) bool {
		found := func(role string, m meaning) int {
			if given[role] != "" {
				return table.Column(header, given[role])
			}
			return slices.IndexFunc(header, func(title string) bool { return parseName(title).has(m) })
		}
		apart := func(a, b int) bool { return a >= 0 && b >= 0 && a != b }
		return apart(found("lat", latitude), found("lon", longitude)) ||
			apart(found("x", easting), found("y", northing))
	}
	t, err := table.Open(path, data, namesTwo)
	if err != nil || namesTwo(t.Header) {
		return t, err
	}
	// A place in one cell may hold a delimiter, so count only the cells that could be names.
	names := func(header []string) (n int) {
		for _, title := range header {
			if title != "" && !strings.ContainsAny(title[:1], `0123456789-("[{`) &&
				!strings.ContainsAny(title, ";\t|") {
				n++
			}
		}
		return n
	}
	var best []string
	_, err = table.Open(path, data, func(header []string) bool {
		if names(header) > names(best) {
			best = header
		}
		return false
	})
	if err != nil {
		return nil, err
	}
	return table.Open(path, data, func(header []string) bool { return slices.Equal(header, best) })
}

var plainNumber = strings.NewReplacer(",", ".", "−", "-")

func (c *column) observe(t *table.Table, at int) {
	text := t.Text(at)
	c.filled++
	c.distinct[strings.Clone(text)] = true
	if v, err := strconv.ParseFloat(plainNumber.Replace(text), 64); err == nil {
		c.numbers = append(c.numbers, v)
		if v == math.Trunc(v) {
			c.whole++
		}
	} else if pair, err := t.Pair(at, 1e8); err == nil {
		c.pairs = append(c.pairs, pair)
	}
	how := table.Times{Order: t.DateOrder(at), From: table.LeapYearStart}
	m, err := t.Moment(at, how)
	if errors.Is(err, table.ErrUnsettled) {
		how.Order = table.DayFirst
		m, err = t.Moment(at, how)
	}
	if first, _, spanErr := t.Span(at, how); spanErr == nil {
		c.spans++
		m, err = first, nil
	}
	if err != nil {
		return
	}
	c.instants = append(c.instants, float64(m.Day)*24*3600+m.Seconds)
	if m.HasDate {
		c.dates++
	}
	if m.HasTime {
		c.clocks++
		if m.Seconds == 0 {
			c.midnight++
		}
	}
}
