package page

import (
	"github.com/lastmile/lastmile/report/internal/summary"
	"github.com/lastmile/lastmile/report/internal/wording"
)

// addDoubt adds the tables of a break-even and of uncertain inputs, where there are any.
func (p *page) addDoubt(t *summary.Table) {
	p.add("Break-evens", wording.Crossings(t),
		"Each row is a search of its own, or one of several crossings that a search found.")
	p.add("How sure is the choice?", wording.Chances(t),
		"The chance is the share of the draws in which a cell is the cheapest of those that serve enough. "+
			"The regret is what it costs a parcel above the best choice for each draw, on average.")
	p.add("Which inputs matter?", wording.Influences(t),
		"The share is that of the difference's variance over the draws which the input explains alone. "+
			"The worth is the saving a parcel to expect from learning it before choosing.")
}
