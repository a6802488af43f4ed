package model

import "github.com/lastmile/lastmile/optimize/internal/span"

// dropIdleLimits removes the releases and the capacities of facilities that no plan could meet, so that the search
// does not pay for them. A simulation states both in every problem.
func (in *Input) dropIdleLimits() {
	firstLoading := span.Never
	for i := range in.Fleets {
		firstLoading = min(firstLoading, in.Fleets[i].Open.Finish())
	}
	drop := func(release *int64) {
		if *release <= firstLoading {
			*release = 0
		}
	}
	var size int64
	for i := range in.Orders {
		o := &in.Orders[i]
		size += o.Size
		drop(&o.Release)
		for k := range o.Sources {
			drop(&o.Sources[k].Terms.Release)
		}
	}
	for i := range in.Facilities {
		if f := &in.Facilities[i]; f.Capacity >= size {
			f.Capacity = Unlimited
		}
	}
}
