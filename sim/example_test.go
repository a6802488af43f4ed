package sim_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// A study stores each day as it ends, so a longer one computes only the days that are new.
func ExampleStudy() {
	dir, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	for _, days := range []string{"calendar.days=2", "calendar.days=3"} {
		sweep, err := scenario.Load("starter", days, "policy=immediate", "search.effort=0.01")
		if err != nil {
			log.Fatal(err)
		}
		study, err := sim.NewStudy(sweep)
		if err != nil {
			log.Fatal(err)
		}
		pending, _ := study.Pending(dir)
		fmt.Println(pending, "of", study.Units(), "units to compute")
		if err := study.Run(context.Background(), dir, sim.Options{}); err != nil {
			log.Fatal(err)
		}
	}
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 4 of 4 units to compute
	// 2 of 6 units to compute
}
