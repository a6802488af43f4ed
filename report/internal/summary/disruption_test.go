package summary

import (
	"fmt"
	"testing"

	"github.com/lastmile/lastmile/internal/results/record"
)

func TestWhatAMeanDisruptionAdds(t *testing.T) {
	var s spells
	for i, d := range []struct {
		disruption string
		extra      record.Extra
	}{
		{"", record.Extra{}},
		{"surge", record.Extra{ExtraCost: 10, ExtraUnserved: 4, ExtraDeferred: 9}},
		{"surge", record.Extra{ExtraCost: 10, ExtraDeferred: 20}},
		{"", record.Extra{ExtraCost: 6, ExtraLate: 12, ExtraDeferred: 8}},
		{"", record.Extra{ExtraCost: 4, ExtraLate: 8}},
		{"", record.Extra{ExtraDeferred: 1}}, // the policy's own choice, after it has recovered
		{"", record.Extra{}},
		{"slowdown", record.Extra{ExtraCost: 20}},
		{"", record.Extra{}},
	} {
		s.addDay(&record.Day{When: record.When{Replication: 1, Day: i + 1}, Disruption: d.disruption, Extra: d.extra})
	}
	var row Row
	s.summarise(&row)
	got := fmt.Sprint(row.Disruptions, row.DisruptionCost, row.DisruptionLate, row.DisruptionLost, row.RecoveryDays)
	if got != "2 25 10 2 1" {
		t.Error(got)
	}
}
