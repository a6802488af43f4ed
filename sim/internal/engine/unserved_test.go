package engine

import "testing"

func TestReasons(t *testing.T) {
	const drones = `strategy.vans.fleet=[{at="depot",vehicle="van",count=1,carries="drone",stops=[{x=1,y=0}]}]`
	for _, c := range []struct {
		reason, rows string
		sets         []string
	}{
		{"too-large", "x,1,1,11,,", nil},
		{"too-large", "x,1,1,6,,", []string{supplied, routed, "vehicle.truck.capacity=5"}},
		{"out-of-range", "x,51,0,1,,", nil},
		{"out-of-reach", "x,21,0,1,,", []string{"facility.depot.reach=20"}},
		{"out-of-time", "x,40,0,1,,08:30", nil},
		{"out-of-time", "x,1,0,1,,08:15", []string{supplied, routed}},
		{"placed-too-late", "x,1,0,1,11:01,", nil},
		{"out-of-carrier-range", "x,7,0,1,,", []string{drones}},
		{"no-vehicle", "x,1,0,1,,", []string{"strategy.vans.fleet.1.count=0"}},
		{"crowded-out", "x,40,0,1,,08:50\nother,-40,0,2,,08:50", nil},
	} {
		for _, kind := range []string{"immediate", "delay-commit"} {
			u := inTown(t, "id,x,y,parcels,placed,latest\n"+c.rows+"\n", append(c.sets, "policy="+kind)...)
			if o := u.Orders[0]; o.Outcome != "unserved" || o.Reason != c.reason || u.Days[0].Unserved != o.Parcels {
				t.Errorf("%s, %s: got %s, %s", c.reason, kind, o.Outcome, o.Reason)
			}
		}
	}
}
