package scenario_test

import (
	"fmt"
	"log"

	"github.com/lastmile/lastmile/scenario"
)

// Load a bundled scenario with some keys changed, and draw the orders of its first day.
func Example() {
	sweep, err := scenario.Load("starter", "demand.per_day=40", "demand.per_day_cv=0", "calendar.days=3")
	if err != nil {
		log.Fatal(err)
	}
	cell := sweep.Cells[0]
	fmt.Println(cell.Calendar.Days, "days, and", len(cell.Orders(1, 1)), "orders on the first")
	// Output: 3 days, and 40 orders on the first
}
