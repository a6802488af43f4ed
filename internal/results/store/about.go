package store

// About describes a scenario to someone who has not seen its file. A swept key has its first value.
type About struct {
	Description string     `json:"description,omitempty"`
	Strategies  []Strategy `json:"strategies"`
	Assumptions []Fact     `json:"assumptions"`
	Vehicles    []Vehicle  `json:"vehicles"`
}

// A Strategy is described in its author's words, and by what it owns.
type Strategy struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	Owns        string `json:"owns"`
}

// A Fact is an assumption, in words.
type Fact struct {
	Topic string `json:"topic"`
	Text  string `json:"text"`
}

// A Vehicle is a type that some strategy uses. A limit that it does not have is 0.
type Vehicle struct {
	Name        string  `json:"name"`
	Capacity    float64 `json:"capacity"`
	Speed       float64 `json:"speed_km_per_h"`
	Range       float64 `json:"range_km"`
	CostPerKm   float64 `json:"cost_per_km"`
	CostPerHour float64 `json:"cost_per_h"`
	FixedCost   float64 `json:"cost_per_day"`

	// These are from its exhaust.
	CO2 float64 `json:"co2_g_per_km"`
	NOx float64 `json:"nox_g_per_km"`
	PM  float64 `json:"pm_g_per_km"`
}
