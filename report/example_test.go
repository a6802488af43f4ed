package report_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/lastmile/lastmile/report"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// Run plays a scenario into a folder. Its tables can then be printed, exported or read as Arrow files.
func ExampleRun() {
	sweep, err := scenario.Load("testdata/one-street.toml")
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	results, err := report.Run(context.Background(), dir, sim.Options{}, sweep)
	if err != nil {
		log.Fatal(err)
	}
	if err := results.Print(os.Stdout); err != nil {
		log.Fatal(err)
	}
	files, err := report.Export(dir, "csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(filepath.Base(files[0]))
	// Output:
	// cell                 days  cost/parcel  95% interval  variance  worst 5%  value of info  g CO2  served
	// vans · delay-commit  1     2.000        –             –         2.000     –              0.000  100.0%
	//
	// vans · delay-commit costs 2.000 a parcel. There is no interval from so few days.
	// summary.csv
}
