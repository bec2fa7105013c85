// Package fmea is a failure modes and effects analysis: it runs a scenario with no
// failure, then with each link and device failed for good, and says how the runs
// differ. It imports campaign, run, scenarios and outputs.
//
// It is the emulator's inside and not for import.
package fmea

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/pins/device"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

// Kind is fmea, for the runner. Its cases are the single failures, and then the pairs.
var Kind = campaign.Kind{
	Name: "fmea", Open: open, NewPart: func() campaign.Part { return new(rows) },
	Preparing: "of the run with no failure", Tabular: true,
}

// Options is the Options of an analysis's Spec.
type Options struct {
	At     *spw.Time         `json:"at_ps"` // nil to have it chosen
	Order  int               `json:"order"`
	Modes  []model.FaultKind `json:"modes"`
	Parts  []Part            `json:"parts"`
	Origin campaign.Origin   `json:"origin"`
}

// mostCells is the limit on cases times services. Each may take a few hundred bytes.
const mostCells = 4_000_000

type rows = campaign.Rows[effects]

type analysis struct {
	Options
	spec campaign.Spec
	// setAside takes out of the scenario what would confuse the effects of a failure.
	setAside []scenarios.Override
	doc      *scenarios.Document // without that
	sc       *model.Scenario
	setup    *run.Setup
	services *services
	failures []failure
	cases    [][]int
	warnings []string

	at       spw.Time
	baseline *baseline // nil until it is prepared
}

func open(spec campaign.Spec) (campaign.Campaign, error) {
	a := &analysis{spec: spec}
	if err := json.Unmarshal(spec.Options, &a.Options); err != nil {
		return nil, err
	}
	if err := a.read(); err != nil {
		return nil, err
	}
	if a.At != nil && *a.At >= a.sc.Duration {
		return nil, fmt.Errorf("--at: %s is not before the end of the run, at %s: give an earlier time, or a longer --duration", *a.At, a.sc.Duration)
	}
	a.failures = listFailures(&a.sc.Network, a.Modes, a.Parts)
	if err := a.checkSize(); err != nil {
		return nil, err
	}
	a.services, a.cases = listServices(a.sc), listCases(a.failures, a.Order)
	var err error
	a.setup, err = run.NewSetup(a.sc)
	return a, err
}

func (a *analysis) read() error {
	doc, err := a.spec.Document()
	if err != nil {
		return err
	}
	aside := func(path, why string) {
		a.setAside, a.warnings = append(a.setAside, scenarios.Override{Flag: "--set", Path: path}), append(a.warnings, why)
	}
	if doc.Expect != nil && len(doc.Expect.Violations) > 0 {
		aside("expect.violations", "expect.violations is set aside: every rule that a failure breaks is an effect")
	}
	if len(doc.Orders) > 0 {
		aside("orders", "the scenario's orders are set aside, as a failure may take their races away")
	}
	if len(doc.Faults) > 0 {
		aside("faults", "the scenario's own faults are set aside, so that each failure strikes a sound network")
	}
	a.doc, a.sc, err = doc.With(a.setAside...)
	return err
}

func (a *analysis) checkSize() error {
	cases, services := len(a.failures), countServices(a.sc)
	if a.Order > 1 {
		cases += cases * (cases - 1) / 2
	}
	const remedy = "narrow it with --parts or --modes, or analyse a piece of the network"
	switch size := fmt.Sprintf("%s make %d cases", text.Count(len(a.failures), "failure"), cases); {
	case cases == 0:
		return fmt.Errorf("%s has no %s that can fail by %s: choose other --parts or --modes", a.sc.Name, names(a.Parts), names(a.Modes))
	case cases > campaign.MostRows:
		return fmt.Errorf("%s, past the limit of %d: %s", size, campaign.MostRows, remedy)
	case cases*services > mostCells:
		return fmt.Errorf("%s, each with %d flows and interrupts, past the limit of %d in all: %s", size, services, mostCells, remedy)
	default:
		return nil
	}
}

func names[T any](list []T) string {
	var words []string
	for _, each := range list {
		words = append(words, fmt.Sprint(each))
	}
	return strings.Join(words, ", ")
}

// Prepare makes the run with no failure: twice, if that shows the moment to be too late.
func (a *analysis) Prepare(ctx context.Context, watch func(share float64)) (campaign.Outline, error) {
	a.sparePlayed(device.SimsOf(ctx).Played(&a.sc.Network))
	if a.at = a.sc.Duration / 4; a.At != nil {
		a.at = *a.At
	}
	r, m, err := a.run(ctx, nil, watch)
	if err == nil && a.At == nil {
		if early := earlyEnough(a.at, m.fared); early < a.at {
			a.at = early
			r, m, err = a.run(ctx, nil, watch)
		}
	}
	if err != nil {
		return campaign.Outline{}, err
	}
	if len(r.Violations) > 0 && r.Violations[0].Rule == campaign.Crashed {
		return campaign.Outline{}, &engine.Crash{Who: "the run with no failure", Reason: r.Violations[0].Explanation}
	}
	a.baseline = &baseline{r, m.fared, m.reactions}
	const caseBytes, lossBytes, missBytes = 2000, 100, 60
	return campaign.Outline{
		Name: a.sc.Name, Identity: campaign.Identify(a.doc, fmt.Sprint(int64(a.at), a.Order, names(a.Modes), a.Parts)), Behaviour: r.Digest,
		Cases: int64(len(a.cases)), MostInBatch: campaign.RowsInBatch(caseBytes + lossBytes*len(m.fared) + missBytes*(len(r.Requirements)+len(a.sc.Changes))),
	}, nil
}

// sparePlayed leaves out the failures that would reach inside a simulation.
func (a *analysis) sparePlayed(played []spw.DeviceID) {
	all := len(a.failures)
	a.failures = slices.DeleteFunc(a.failures, func(f failure) bool { return f.mode != model.Fail && slices.ContainsFunc(played, f.isOf) })
	if len(a.failures) < all {
		a.cases, a.warnings = listCases(a.failures, a.Order), append(a.warnings, "a played device cannot be made to hang or babble, so those cases are left out")
	}
}

// earlyEnough moves a moment before the last item of every service, with time for
// the neighbours to see that a link is down.
func earlyEnough(at spw.Time, fared []deliveries) spw.Time {
	const lead = 10 * spw.Microsecond
	for _, d := range fared {
		if d.count > 0 {
			at = min(at, max(0, d.lastStart-lead))
		}
	}
	return at
}

// run gives a whole run or an error.
func (a *analysis) run(ctx context.Context, faults []model.Fault, watch func(share float64)) (*result.Result, *meter, error) {
	sc, m := *a.sc, newMeter(a.services, a.at)
	sc.Faults = faults
	options := run.Options{Setup: a.setup, Observers: []spw.Observer{m}}
	if watch != nil {
		options.Progress = func(now spw.Time) { watch(float64(now) / float64(sc.Duration)) }
	}
	r, err := campaign.RunCase(ctx, &sc, options)
	return r, m, cmp.Or(err, ctx.Err())
}

func (a *analysis) faults(n int64) (faults []model.Fault) {
	for _, i := range a.cases[n] {
		faults = append(faults, a.failures[i].fault(&a.sc.Network, a.at))
	}
	return faults
}

// replay is the command for a case with these faults.
func (a *analysis) replay(origin campaign.Origin, faults []model.Fault) string {
	if len(faults) == 0 {
		return origin.Replay(a.setAside...)
	}
	var entries []scenarios.Fault
	for _, f := range faults {
		entries = append(entries, scenarios.FaultEntry(&a.sc.Network, f))
	}
	own := scenarios.FaultsOverride(entries)
	others := slices.DeleteFunc(slices.Clone(a.setAside), func(o scenarios.Override) bool { return o.Path == own.Path })
	return origin.Replay(append(others, own)...)
}

func (a *analysis) Run(ctx context.Context, cases iter.Seq[int64]) (campaign.Part, error) {
	return campaign.RunRows(ctx, cases, func(ctx context.Context, n int64) (row campaign.Row[effects], err error) {
		r, m, err := a.run(ctx, a.faults(n), nil)
		if err != nil {
			return row, err
		}
		return campaign.NewRow(r, a.baseline.compare(r, m)), nil
	})
}
