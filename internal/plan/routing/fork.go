package routing

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// fork is where a multicast splits: the wires of each branch, by their receiving
// ends. Its copies move in step, so one that waits for a wire holds the wires of
// all the others. The first wires it takes at once, and never waits for alone.
type fork [][]spw.Endpoint

// forkPlace names a fork. Packets leave it in one order on every branch, and so
// do not block each other.
type forkPlace struct {
	router spw.DeviceID
	header string
}

func (j *journey) noteFork(at position, route config.Route, offset int) {
	place := forkPlace{at.router, string(j.header[at.offset:])}
	if j.waits.forked[place] {
		return
	}
	var f fork
	for _, wire := range j.tables.network.Devices[at.router].Ports {
		if route.Ports.Has(wire.Port) {
			branch := j.tables.newJourney(j.header, nil)
			branch.cross(wire, offset, true)
			f = append(f, branch.wires)
		}
	}
	j.waits.forked[place] = true
	if slices.ContainsFunc(f, func(branch []spw.Endpoint) bool { return len(branch) > 1 }) {
		j.waits.forks = append(j.waits.forks, f)
	}
}

// forkCycle is a chain of waits that leads from one branch of a fork back to
// another, or nil.
func (d *dependencies) forkCycle() []spw.Endpoint {
	through := map[spw.Endpoint][]branchOf{}
	for i, f := range d.forks {
		for b, branch := range f {
			for _, wire := range branch {
				through[wire] = append(through[wire], branchOf{i, b})
			}
		}
	}
	for i, f := range d.forks {
		for b := range f {
			if chain := d.backTo(branchOf{i, b}, through); chain != nil {
				return chain
			}
		}
	}
	return nil
}

type branchOf struct{ fork, branch int }

// backTo searches from the wires that a branch may wait for to one that its siblings hold.
func (d *dependencies) backTo(from branchOf, through map[spw.Endpoint][]branchOf) (chain []spw.Endpoint) {
	var queue []spw.Endpoint
	before, used := map[spw.Endpoint]spw.Endpoint{}, map[branchOf]bool{}
	reach := func(by spw.Endpoint, wires ...spw.Endpoint) {
		for _, wire := range wires {
			if _, seen := before[wire]; !seen {
				before[wire], queue = by, append(queue, wire)
			}
		}
	}
	var none spw.Endpoint // no wire ends at a port 0
	reach(none, d.forks[from.fork][from.branch][1:]...)
	for ; len(queue) > 0; queue = queue[1:] {
		wire := queue[0]
		for _, held := range through[wire] {
			switch {
			case held.fork == from.fork && held != from && before[wire] != none:
				for ; wire != none; wire = before[wire] {
					chain = append(chain, wire)
				}
				slices.Reverse(chain)
				return chain
			case held.fork != from.fork && !used[held]:
				used[held] = true
				reach(wire, d.forks[held.fork].awaitedBeside(held.branch)...)
			}
		}
		a, _ := d.network.Attachment(wire)
		for _, next := range d.network.Devices[wire.Device].Ports {
			if d.onward[a.Link][1-a.Side].Has(next.Port) {
				reach(wire, next.Peer)
			}
		}
	}
	return nil
}

// awaitedBeside is the wires for which a packet may wait while it holds a branch.
func (f fork) awaitedBeside(branch int) (wires []spw.Endpoint) {
	for b, sibling := range f {
		if b != branch {
			wires = append(wires, sibling[1:]...)
		}
	}
	return wires
}
