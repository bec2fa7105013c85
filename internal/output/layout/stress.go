package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"
)

const (
	// mostExact is the most devices for which every pair is weighed. Larger
	// parts weigh each device against its neighbours and a few pivots.
	mostExact  = 300
	mostPivots = 24
)

// spring wants two devices a distance apart.
type spring struct {
	a, b   int
	length float64
	// pivot marks a as standing for many devices, so that only b moves.
	pivot bool
}

// stress makes distances on the plane like those along the links, as in "Graph
// Drawing by Stochastic Gradient Descent", starting from the principal
// components of the distances.
func (p *part) stress() {
	p.at = make([]r2.Vec, len(p.devices))
	if len(p.devices) <= 2 {
		p.at[len(p.at)-1].X = 2 * p.length(0, len(p.at)-1)
		return
	}
	pivots, distances := p.measure()
	p.at = principal(distances)
	springs := p.springs(pivots, distances)
	random := rand.New(rand.NewPCG(1, 1))
	reach := mat.Max(distances)
	const rounds = 30
	for round := range rounds {
		// Springs shorter than this are set right in one pull.
		stiff := reach * math.Pow(8/reach, float64(round)/(rounds-1))
		random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
		for _, s := range springs {
			p.pull(s, min(1, stiff*stiff/(s.length*s.length)), random)
		}
	}
	p.level()
}

func (p *part) pull(s spring, share float64, random *rand.Rand) {
	gap := r2.Sub(p.at[s.b], p.at[s.a])
	if gap == (r2.Vec{}) {
		gap = r2.Vec{X: random.Float64() - 0.5, Y: random.Float64() - 0.5}
	}
	move := r2.Scale(share*(s.length/math.Sqrt(r2.Norm2(gap))-1)/2, gap)
	p.at[s.b] = r2.Add(p.at[s.b], move)
	if !s.pivot {
		p.at[s.a] = r2.Sub(p.at[s.a], move)
	}
}

// length leaves room for the names, and more of it round a router with many links.
func (p *part) length(a, b int) float64 {
	links := [2]float64{float64(len(p.peers[a])), float64(len(p.peers[b]))}
	spare := max(0, 36-float64(len(p.devices))) // a small network can afford it
	length := 30 + spare + (p.widths[a]+p.widths[b])/4 + 4*max(links[0], links[1]) + 8*min(links[0], links[1])
	if len(p.devices) > 60 { // and a large one is shrunk to fit a page, names and all
		length *= 0.55
	}
	return length
}

// measure picks pivots far from each other, and gives each a column of distances.
func (p *part) measure() (pivots []int, distances *mat.Dense) {
	g := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for a, peers := range p.peers {
		for _, b := range peers {
			g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(a), T: simple.Node(b), W: math.Round(p.length(a, b))})
		}
	}
	count := len(p.devices)
	if count > mostExact {
		count = mostPivots
	}
	distances = mat.NewDense(len(p.devices), count, nil)
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(p.devices))
	for column := range count {
		pivot := slices.Index(nearest, slices.Max(nearest))
		pivots = append(pivots, pivot)
		ways := path.DijkstraFrom(simple.Node(pivot), g)
		for d := range nearest {
			distances.Set(d, column, ways.WeightTo(int64(d)))
			nearest[d] = min(nearest[d], distances.At(d, column))
		}
	}
	return pivots, distances
}

func (p *part) springs(pivots []int, distances *mat.Dense) (springs []spring) {
	exact := len(pivots) == len(p.devices)
	rows := p.rows()
	for column, a := range pivots {
		for b := range p.devices {
			length := distances.At(b, column)
			if rows[a].first == rows[b].first {
				length = math.Abs(rows[a].offset - rows[b].offset)
			}
			if a < b || a > b && !exact {
				springs = append(springs, spring{a, b, length, !exact})
			}
		}
	}
	for a := 0; a < len(p.peers) && !exact; a++ {
		for i, b := range p.peers[a] {
			springs = append(springs, spring{a: a, b: b, length: p.length(a, b)})
			for _, c := range p.peers[a][:i] {
				springs = append(springs, spring{a: b, b: c, length: p.length(a, b) + p.length(a, c)})
			}
		}
	}
	return springs
}

// principal projects rows onto the two directions in which they differ most.
func principal(rows *mat.Dense) []r2.Vec {
	count, columns := rows.Dims()
	columns = min(columns, mostPivots)
	few := rows.Slice(0, count, 0, columns)
	at := make([]r2.Vec, count)
	var components stat.PC
	if !components.PrincipalComponents(few, nil) {
		return at
	}
	var directions, projected mat.Dense
	components.VectorsTo(&directions)
	projected.Mul(few, directions.Slice(0, columns, 0, 2))
	for i := range at {
		at[i] = r2.Vec{X: projected.At(i, 0), Y: projected.At(i, 1)}
	}
	return at
}

// level turns the part so that it lies lengthwise, with its first device to the left.
func (p *part) level() {
	rows := mat.NewDense(len(p.at), 2, nil)
	for i, at := range p.at {
		rows.SetRow(i, []float64{at.X, at.Y})
	}
	p.at = principal(rows)
	if p.at[0].X > p.bounds().Center().X {
		for i := range p.at {
			p.at[i].X = -p.at[i].X
		}
	}
}
