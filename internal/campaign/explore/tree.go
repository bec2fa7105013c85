package explore

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// node is one run of the tree.
type node struct {
	parent *node
	path   []int // the child taken at each step from the root
	plan   soak.Plan
	last   choice
	// busyUntil is when its choices are over, and ordersAlone says that the busy
	// stretch of the last holds no placed fault.
	busyUntil   spw.Time
	ordersAlone bool

	// What its run has shown.
	result   *result.Result
	restsAt  spw.Time // after busyUntil
	sorts    map[uint64]bool
	races    int64
	children []choice
	pruned   int64
}

// learn notes a sort of race, and reports whether it is new to the node and all above it.
func (n *node) learn(sort uint64) bool {
	for above := n; above != nil; above = above.parent {
		if above.sorts[sort] {
			return false
		}
	}
	if n.sorts == nil {
		n.sorts = map[uint64]bool{}
	}
	n.sorts[sort] = true
	return true
}

// deadEnd reports whether the run was cut off, so that nothing can follow it.
func (n *node) deadEnd() bool {
	return slices.ContainsFunc(n.result.Violations, func(v result.Violation) bool { return v.Rule == model.EndlessLoop || v.Rule == soak.Crashed })
}

// child makes the run of a node's ith choice.
func (s *search) child(ctx context.Context, parent *node, i int) (*node, error) {
	c := parent.children[i]
	n := &node{parent: parent, path: append(slices.Clip(parent.path), i), plan: s.with(parent.plan, c), last: c, busyUntil: max(parent.busyUntil, c.at)}
	if c.rank == orderRank {
		n.ordersAlone = parent.ordersAlone || parent.parent == nil || c.at > parent.restsAt
	} else {
		n.busyUntil = max(n.busyUntil, c.at+s.strengths.all[c.rank].For) + brief // by when it has been noticed
	}
	seen, err := s.watch(ctx, n, run.Options{})
	if err != nil {
		return nil, err
	}
	return n, s.branch(n, seen)
}

// watch makes a node's run, and surveys it.
func (s *search) watch(ctx context.Context, n *node, o run.Options) (v *survey, err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	o.Trace = len(n.plan.Faults) < s.Depth
	v = newSurvey(s.sc, s.subject.Times().Wave, o.Trace, func() {
		if n.parent == nil { // any other may be full for an endless loop, which is a finding
			stop()
		}
	})
	o.Observers, o.Arrivals = append(o.Observers, v), v.arrive
	n.result, err = s.subject.RunPlan(ctx, n.plan, o)
	if v.full() && (n.parent == nil || err == nil && !n.deadEnd()) {
		return nil, s.hopeless("one run has more than 200,000 symbols")
	}
	return v, err
}

// branch lists a node's children.
//
// Each order of each race with each of every other would be past counting. So a
// busy stretch that has an order pinned and no fault placed ends a run's choices:
// after it, only a sort of race is tried that no run above has had.
func (s *search) branch(n *node, v *survey) error {
	if n.deadEnd() {
		return nil
	}
	v.finish()
	n.restsAt = v.restsAt(n.busyUntil)
	until := spw.Never
	if n.ordersAlone {
		until = n.restsAt
	}
	orders, err := s.orderChoices(n, v, until)
	if err != nil {
		return err
	}
	faults, err := s.faultChoices(n, v, until)
	n.children = slices.Concat(orders, faults)
	if all := len(n.children); !s.Unpruned {
		n.children = slices.DeleteFunc(n.children, func(c choice) bool { return c.alike })
		n.pruned = int64(all - len(n.children))
	}
	return err
}

// Run makes all the runs of these cases.
func (s *search) Run(ctx context.Context, cases iter.Seq[int64]) (campaign.Part, error) {
	sum := newPart()
	for number := range cases {
		var err error
		if sum.Branches++; number == 0 {
			err = s.count(ctx, s.root, sum)
		}
		if err == nil && len(s.root.children) > 0 {
			err = s.descend(ctx, s.root, scatter(int(number), len(s.root.children)), sum)
		}
		if err != nil {
			return nil, err
		}
	}
	return sum, nil
}

// scatter takes each of n places once, in long strides. Early choices have far more
// below them, so in their own sequence progress would say little of the time left.
func scatter(i, n int) int {
	stride := int(float64(n) / math.Phi)
	for !coprime(stride, n) {
		stride++
	}
	return int(int64(i) * int64(stride) % int64(n))
}

func coprime(a, b int) bool {
	for b != 0 {
		a, b = b, a%b
	}
	return a == 1
}

// descend counts a node's ith child, and all below it.
func (s *search) descend(ctx context.Context, parent *node, i int, sum *part) error {
	n, err := s.child(ctx, parent, i)
	if err == nil {
		err = s.count(ctx, n, sum)
	}
	for i := 0; err == nil && i < len(n.children); i++ {
		err = s.descend(ctx, n, i, sum)
	}
	return err
}

// replan follows a path down the tree again.
func (s *search) replan(ctx context.Context, example tally.Example) (plan soak.Plan, err error) {
	n := s.root
	for _, i := range example.Path {
		if i < 0 || i >= len(n.children) {
			return plan, errors.New("a release of spwemu that explores differently made these runs: start again in another folder")
		}
		if n, err = s.child(ctx, n, i); err != nil {
			return plan, err
		}
	}
	return n.plan, nil
}
