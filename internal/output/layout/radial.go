package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// radial draws a star or a large tree in circles round its middle. Each branch has a
// wedge to suit its tips, so no links cross.
func (p *part) radial() {
	order, parent := p.walk(p.middle())
	tips, depth := make([]float64, len(order)), make([]float64, len(order))
	for _, d := range slices.Backward(order[1:]) {
		tips[d] = max(tips[d], 1)
		tips[parent[d]] += tips[d]
	}
	root := order[0]
	from, free := make([]float64, len(order)), make([]float64, len(order))
	for _, d := range order[1:] {
		depth[d], from[d], free[d] = depth[parent[d]]+1, free[parent[d]], free[parent[d]]
		free[parent[d]] += tips[d]
	}
	room := slices.Max(p.widths) + Height
	step := max(1.5*room, tips[root]*room/(2*math.Pi)/slices.Max(depth))
	p.at = make([]r2.Vec, len(order))
	for d := range p.at {
		sin, cos := math.Sincos(2 * math.Pi * (from[d] + tips[d]/2) / tips[root])
		p.at[d] = r2.Scale(depth[d]*step, r2.Vec{X: cos, Y: sin})
	}
}

// walk lists a tree's devices by their distance from one.
func (p *part) walk(root int) (order, parent []int) {
	order, parent = []int{root}, make([]int, len(p.peers))
	parent[root] = root
	for i := 0; i < len(order); i++ {
		for _, peer := range p.peers[order[i]] {
			if peer != parent[order[i]] {
				parent[peer], order = order[i], append(order, peer)
			}
		}
	}
	return order, parent
}

// middle is halfway along a tree's longest path.
func (p *part) middle() int {
	order, _ := p.walk(0)
	order, parent := p.walk(order[len(order)-1])
	var longest []int
	for d := order[len(order)-1]; d != order[0]; d = parent[d] {
		longest = append(longest, d)
	}
	return longest[len(longest)/2]
}
