package layout

import "slices"

// seat is a device's place in a row, which is known by its first device.
type seat struct {
	first  int
	offset float64
}

// rows lines up the devices that hang between the same two, as cross-strapped
// units do. Left to spread, they would close round the pair, and each one's link
// to the further would run through the nearer. Any other device is a row alone.
func (p *part) rows() []seat {
	const pitch, fewest = Height + 4, 3
	seats, between := make([]seat, len(p.devices)), map[[2]int][]int{}
	for d, peers := range p.peers {
		if seats[d].first = d; len(peers) == 2 {
			pair := [2]int{slices.Min(peers), slices.Max(peers)}
			between[pair] = append(between[pair], d)
		}
	}
	for _, row := range between {
		for i := 1; i < len(row) && len(row) >= fewest; i++ {
			seats[row[i]] = seat{row[0], float64(i * pitch)}
		}
	}
	return seats
}
