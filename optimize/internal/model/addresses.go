package model

import "slices"

// SharesStop reports whether nodes a and b are doors that pay one stop time, if one directly follows the other.
func (m *Model) SharesStop(a, b int32) bool {
	return m.MayShareStop(a) && int(b) < len(m.addressOf) && m.addressOf[a] == m.addressOf[b]
}

// MayShareStop reports whether node v is a door that shares its stop with some other.
func (m *Model) MayShareStop(v int32) bool { return int(v) < len(m.addressOf) && m.addressOf[v] != 0 }

// AtSameAddress returns the orders that order c may share its stop with, c among them, or none.
func (m *Model) AtSameAddress(c int32) []int32 { return m.addresses[m.addressOf[c]] }

// addAddresses groups the doors that are at one place, if that can save any time.
func (m *Model) addAddresses(in *Input) {
	if !in.SharedStops || !slices.ContainsFunc(in.Fleets, func(f Fleet) bool { return f.StopTime > 0 }) {
		return
	}
	atPlace := map[int][]int32{}
	for i, c := range m.NodeOf {
		atPlace[in.Orders[i].Place] = append(atPlace[in.Orders[i].Place], c)
	}
	if len(atPlace) == len(in.Orders) {
		return
	}
	m.addressOf = make([]int32, m.EndOrder)
	m.addresses = [][]int32{nil}
	for i, c := range m.NodeOf {
		if doors := atPlace[in.Orders[i].Place]; len(doors) > 1 && doors[0] == c {
			for _, door := range doors {
				m.addressOf[door] = int32(len(m.addresses))
			}
			m.addresses = append(m.addresses, doors)
		}
	}
}
