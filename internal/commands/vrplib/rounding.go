package vrplib

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// Rounding is the rule that turns coordinates into distances.
type Rounding string

// The roundings. A file that has a matrix is always AsGiven.
const (
	Nearest Rounding = "nearest"
	Dimacs  Rounding = "dimacs"
	Exact   Rounding = "exact"
	AsGiven Rounding = "as-given"

	// Hundredths is the location-routing sets' custom: 100 times the distance, rounded up.
	Hundredths Rounding = "100x-rounded-up"
)

// SetRounding applies the user's choice.
func (in *Instance) SetRounding(name string) error {
	switch r := Rounding(name); {
	case r != Nearest && r != Dimacs && r != Exact:
		return input.Errorf("", 0, "unknown rounding %q; %s", name,
			input.Suggest(name, []string{"nearest", "dimacs", "exact"}))
	case in.matrix != nil && r != Exact:
		return input.Errorf(in.file, 0, "the file gives its distances, so they cannot be rounded; "+
			"leave out --round")
	case in.matrix == nil:
		in.Rounding = r
	}
	return nil
}

var (
	// unroundedSet matches the names in the sets of Christofides, Mingozzi and Toth; Golden; Li; and Taillard.
	unroundedSet = regexp.MustCompile(`(?i)^(CMT|vrpnc|Golden|Li|tai)[_-]?\d`)
	// fractionalCost matches a comment that is, or ends in, a best known cost that whole distances cannot sum to.
	fractionalCost = regexp.MustCompile(`(?i)(^|(value|cost|optimum|best|bks)\W*)\d+\.\d*[1-9]\d*\)?$`)
)

// customaryRounding returns the rounding of a VRPLIB file's family of benchmarks, which the format does not state.
func (in *Instance) customaryRounding(d *document) Rounding {
	switch {
	case in.matrix != nil:
		return AsGiven
	case len(in.depots) > 1 || in.named || strings.EqualFold(d.text("EDGE_WEIGHT_TYPE"), "EXACT_2D"):
		return Exact
	case d.parts["TIME_WINDOW_SECTION"] != nil:
		return Dimacs
	case unroundedSet.MatchString(cmp.Or(in.Name, filepath.Base(in.file))):
		return Exact
	case fractionalCost.MatchString(d.text("COMMENT")):
		return Exact
	}
	return Nearest
}

// compare holds the file's cost against ours, and looks for a rounding that explains a difference.
func (c *checker) compare(sol *Solution) {
	if sol.stated == "" {
		return
	}
	switch scale := c.scaleOf(sol.stated); scale {
	case 1:
		c.verdict.Note = "the file's cost agrees"
	case 0:
		c.fault("cost: the file states %s, and the routes cost %s with rounding %s%s",
			sol.stated, FormatCost(c.verdict.Cost), c.in.Rounding, c.otherRounding(sol))
	default:
		c.verdict.Note = fmt.Sprintf("the file's cost, %s, agrees at a scale of %g", sol.stated, scale)
	}
}

func (c *checker) otherRounding(sol *Solution) string {
	other := *c.in
	for _, rounding := range []Rounding{Exact, Nearest, Dimacs} {
		other.Rounding = rounding
		if other.matrix == nil && other.redrive(sol).scaleOf(sol.stated) != 0 {
			return "; it agrees with --round " + string(rounding)
		}
	}
	return ""
}

// scaleOf returns the factor at which a stated cost is ours, or 0. Some published sets state theirs in a scaled unit.
func (c *checker) scaleOf(text string) float64 {
	stated, _ := strconv.ParseFloat(text, 64) // ParseSolution has checked it
	_, decimals, _ := strings.Cut(text, ".")
	precision := 0.51 * math.Pow10(-len(decimals))
	for _, scale := range []float64{1, 10, 100, 1000, 0.01} {
		allowed := precision
		if c.in.Rounding == Exact && scale > 1 {
			allowed *= float64(c.legs) // such files round each scaled leg
		}
		if math.Abs(c.verdict.Cost*scale-stated) <= allowed {
			return scale
		}
	}
	return 0
}
