package scenario

import (
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// alwaysFed reports whether feeders bring a facility's parcels, whichever suppliers the design chooses.
func (s *Strategy) alwaysFed(facility int) bool {
	return s.Fed(facility) &&
		!slices.ContainsFunc(s.Facilities, func(f Facility) bool { return slices.Contains(f.Candidates, facility) })
}

// checkSupply faults a facility that its supply vehicle cannot reach from any supplier. A feeder must
// also get back. Per-parcel supply is not driven, so there a range that covers only one way gets a notice.
func (d *decoder) checkSupply(root *config.Node, s *Strategy) error {
	tables := config.Read(root, "").Table("facility")
	for i, f := range s.Facilities {
		if f.Supplier < 0 {
			continue
		}
		suppliers := f.Candidates
		if suppliers == nil {
			suppliers = []int{f.Supplier}
		}
		unable := 0
		for _, k := range suppliers {
			// By road these are the least that the distances can be.
			from := &s.Facilities[k]
			there := d.travel.Distance(from.Place, f.Place)
			back := d.travel.Distance(f.Place, from.Place)
			most := f.SuppliedBy.Range * (1 + 1e-9)
			if there+back <= most {
				continue
			}
			fault := tables.Table(f.Name).Field("supplied_by").Errorf(
				"is %s, whose range of %.1f km does not cover the %.1f km from %s and the %.1f km back",
				f.SuppliedBy.Name, f.SuppliedBy.Range, there, from.Name, back)
			if max(there, back) <= most && !s.alwaysFed(i) {
				d.sweep.notice("%v; it is taken to refuel at %s, at no cost", fault, f.Name)
				continue
			}
			unable++
			if unable == len(suppliers) {
				return fmt.Errorf("%w; increase its range, or name another vehicle or supplier", fault)
			}
			d.sweep.notice("%v; the design may still choose that supplier, unless you remove it", fault)
		}
	}
	return nil
}
