package scenario

import (
	"errors"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// tryRange decodes the tree at both ends of a range, so that a key's limits are written only where it is read.
// It finds out whether the key takes only whole numbers, and returns the cells at the ends.
func (s *Sweep) tryRange(root *config.Node, r *Range, use *keyUse) (ends []*Cell, err error) {
	for _, x := range []float64{r.Low, r.High} {
		cells, err := s.cellsAt(root, []Range{*r}, []float64{x}, use)
		if err != nil {
			return nil, err
		}
		ends = append(ends, cells...)
	}
	if r.notation != asNumber || r.ofPolicy() {
		return ends, nil
	}
	accepts := func(value any) bool {
		tree, err := r.write(root, value)
		if err == nil {
			_, err = s.cellsOf(tree, newKeyUse())
		}
		return err == nil
	}
	if accepts("some words") { // a whole number also passes for text
		return nil, r.notNumber()
	}
	r.Whole = r.Low == math.Round(r.Low) && r.High == math.Round(r.High) && !accepts(r.Low+0.5)
	return ends, nil
}

// cellsAt decodes the tree with each range at its value.
func (s *Sweep) cellsAt(root *config.Node, ranges []Range, values []float64, use *keyUse) ([]*Cell, error) {
	root, err := setAll(root, ranges, values)
	if err != nil {
		return nil, err
	}
	cells, err := s.cellsOf(root, use)
	return cells, blame(ranges, err)
}

func setAll(root *config.Node, ranges []Range, values []float64) (_ *config.Node, err error) {
	for i, r := range ranges {
		root, err = r.setIn(root, values[i])
		if err != nil {
			return nil, err
		}
	}
	return root, nil
}

// blame names the range, if the fault is that of a value which it gave.
func blame(ranges []Range, err error) error {
	var fault *input.Error
	if !errors.As(err, &fault) {
		return err
	}
	for _, r := range ranges {
		if origin := r.field.Node().Origin; origin.File == fault.File && origin.Line == fault.Line {
			return origin.Errorf("this range cannot be played: %s", fault.Message)
		}
	}
	return err
}
