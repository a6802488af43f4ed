package summary

// OperatingParts splits the operating cost per parcel. The rest is compensation, charges and penalties.
func (c *Cell) OperatingParts() (labour, distance, supply, rest float64) {
	t := &c.total
	if t.Operating == 0 {
		return 0, 0, 0, 0
	}
	scale := c.Operating / t.Operating
	labour = scale * (t.Labour + t.Overtime)
	distance = scale * t.Running
	supply = scale * t.Supply
	rest = c.Operating - labour - distance - supply
	if rest < 1e-9*c.Operating {
		rest = 0
	}
	return labour, distance, supply, rest
}
