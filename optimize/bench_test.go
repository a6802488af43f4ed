package optimize

import "testing"

// withSites gives the city a grid of 25 sites, and each order an option at those within reach.
func withSites(p *Problem, site Site, option Option) {
	travel := &p.Travel[0]
	for k := range 25 {
		site.Place = len(travel.Points)
		p.Sites = append(p.Sites, site)
		travel.Points = append(travel.Points, Point{float64(10 + k%5*20), float64(10 + k/5*20)})
		for i := range p.Orders {
			if distance := travel.Distance(p.Orders[i].Place, site.Place); distance < 18 {
				option.Site = k
				option.Cost = distance / 5
				p.Orders[i].Options = append(p.Orders[i].Options, option)
			}
		}
	}
}

// BenchmarkStep times one step of the default method, on each of the evaluator's paths.
func BenchmarkStep(b *testing.B) {
	for _, c := range []struct {
		name     string
		capacity float64
		change   func(*Problem)
	}{
		{"short-trips", 30, func(*Problem) {}},
		{"long-trips", 300, func(*Problem) {}},
		{"paid-time", 30, func(p *Problem) {
			p.Fleets[0].TimeCost = 1
			p.Fleets[0].MaxTrips = Limit{}
			p.Fleets[0].Shift = AtMost(600)
		}},
		{"windows", 60, func(p *Problem) {
			for i := range p.Orders {
				p.Orders[i].Earliest = float64(i % 10 * 50)
				p.Orders[i].Latest = AtMost(p.Orders[i].Earliest + 150)
			}
		}},
		{"lockers", 150, func(p *Problem) { withSites(p, Site{Capacity: AtMost(15)}, Option{Space: 1}) }},
		{"carriers", 150, func(p *Problem) {
			withSites(p, Site{Carriers: 3}, Option{Service: 4, Recharge: 2})
			p.Fleets[0].NoDoor = true
			p.Fleets[0].TimeCost = 1
			p.Fleets[0].SortieShift = AtMost(300)
		}},
		{"vendors", 60, func(p *Problem) {
			p.Sites = []Site{{Place: 4}, {Place: 5}, {Place: 6}}
			for i := range len(p.Orders) / 3 {
				p.Orders[i].Pickups = []Pickup{{Size: 1, Sites: []int{i % 3, (i + 1) % 3}}}
			}
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := city(600, c.capacity)
			c.change(p)
			solved(b, p, Settings{Iterations: b.N})
		})
	}
}
