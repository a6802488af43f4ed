package scenario

import (
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/demand"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

// A frame turns places into km along a grid's rows and up its columns, from its middle.
type frame struct {
	travel   *Travel
	middle   Place
	sin, cos float64 // of the rotation, clockwise from north
}

func (f frame) from(p Place) (along, up float64) {
	unit := f.travel.shifted(f.middle, 1, 1)
	east := (p.X - f.middle.X) / (unit.X - f.middle.X)
	north := (p.Y - f.middle.Y) / (unit.Y - f.middle.Y)
	return east*f.cos - north*f.sin, east*f.sin + north*f.cos
}

func (f frame) to(along, up float64) Place {
	return f.travel.shifted(f.middle, along*f.cos+up*f.sin, up*f.cos-along*f.sin)
}

// fit moves the frame to the middle of the points, unless it is pinned, and returns the size that holds them.
func (f *frame) fit(points weighted.List[demand.Zone], pinned bool) (width, height float64) {
	if !pinned {
		f.middle = placeOf(points.Items[0].Centre)
	}
	for range 3 { // on the globe, moving the middle changes the scale a little
		left, right := unlimited, -unlimited
		low, high := unlimited, -unlimited
		for _, z := range points.Items {
			along, up := f.from(placeOf(z.Centre))
			left, right = min(left, along), max(right, along)
			low, high = min(low, up), max(high, up)
		}
		width, height = 2*max(-left, right), 2*max(-low, high)
		if !pinned {
			f.middle = f.to((left+right)/2, (low+high)/2)
		}
	}
	return max(width, 1e-6) * (1 + 1e-9), max(height, 1e-6) * (1 + 1e-9)
}

// layOut reads the grid and the carriers, and lays the demand on the blocks.
func (d *decoder) layOut(s *Siting, t, top *config.Table) {
	rows, columns, block, middle := t.Field("rows"), t.Field("columns"), t.Field("block"), t.Table("middle")
	s.Rows, s.Columns = rows.Whole(1, limits.Blocks, 0), columns.Whole(1, limits.Blocks, 0)
	if sides := block.List(); len(sides) == 1 || len(sides) == 2 {
		s.Width, s.Height = positive(sides[0], d.kmPerUnit, 1), positive(sides[len(sides)-1], d.kmPerUnit, 1)
	} else if block.Present() {
		block.Fail("must be one length, or [width, height]")
	}
	f := frame{travel: d.travel}
	const radiansPerDegree = math.Pi / 180
	f.sin, f.cos = math.Sincos(t.Field("rotation").Between(-360, 360, 0) * radiansPerDegree)
	if middle.Present() {
		f.middle = d.readPlace(middle)
	}
	source := d.readSitingDemand(s, t, top)
	if source.points.Total() > 0 {
		width, height := f.fit(source.points, middle.Present())
		if s.Width > 0 && !rows.Present() && !columns.Present() {
			s.Rows = int(min(math.Ceil(height/s.Height), limits.Blocks+1))
			s.Columns = int(min(math.Ceil(width/s.Width), limits.Blocks+1))
		} else if s.Width == 0 && s.Rows*s.Columns > 0 {
			s.Width, s.Height = width/float64(s.Columns), height/float64(s.Rows)
		}
	} else if s.Geographic && !middle.Present() && !source.failed {
		middle.Field("").Fail("is missing; give the grid's middle as { lat = ..., lon = ... }")
	}
	switch {
	case source.failed:
		return
	case s.Rows*s.Columns == 0 || s.Width == 0:
		t.Field("").Fail("needs rows, columns and block, the size of one; " +
			"over points or orders, either the first two or the last will do")
		return
	case s.Rows*s.Columns > limits.Blocks:
		t.Field("").Fail("has a grid of %d × %d, above the limit of %d blocks; "+
			"make the blocks larger, or check for a stray point", s.Rows, s.Columns, limits.Blocks)
		return
	}
	for b := range s.Rows * s.Columns {
		along := (float64(b%s.Columns) + 0.5 - float64(s.Columns)/2) * s.Width
		up := (float64(b/s.Columns) + 0.5 - float64(s.Rows)/2) * s.Height
		s.Places = append(s.Places, f.to(along, up))
	}
	d.spread(s, t, f, source)
}
