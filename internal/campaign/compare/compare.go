// Package compare runs one workload under each signalling scheme, and measures
// what each costs and what each makes of damage. It imports run, scenarios and
// the vocabulary.
//
// It is the emulator's inside and not for import.
package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Format is the version of the JSON. Fields may be added within one version.
const Format = 1

// Comparison is every scheme under one workload.
type Comparison struct {
	Format   int      `json:"format"`
	Scenario string   `json:"scenario"`
	Seed     spw.Seed `json:"seed"`
	Schemes  []Row    `json:"schemes"`
}

// Row is one scheme.
type Row struct {
	Scheme       string `json:"scheme"`
	IDs          int    `json:"ids"`
	Acknowledges bool   `json:"acknowledges"`
	CodeBits     int    `json:"code_bits"`
	// Workload is nil if the scheme cannot carry it, and Unable then says why.
	Workload *Workload `json:"workload"`
	Unable   string    `json:"unable,omitempty"`
	Damaged  Damaged   `json:"damaged"`
	Legacy   Legacy    `json:"legacy"`
}

// Run compares the schemes. progress is told the share that is done.
func Run(ctx context.Context, doc *scenarios.Document, progress func(share float64)) (*Comparison, error) {
	own, err := doc.Resolve()
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(own.Interrupts, scheduled) {
		return nil, fmt.Errorf("%s raises no interrupt, so there is nothing to compare: give one under interrupts a schedule, such as every: 100us", own.Name)
	}
	c := &Comparison{Format: Format, Scenario: own.Name, Seed: own.Seed}
	schemes := signalling.Schemes()
	for i, scheme := range schemes {
		b := bench{ctx: ctx, scheme: scheme, progress: func(share float64) { progress((float64(i) + share) / float64(len(schemes))) }}
		row := b.measure(doc)
		if b.err != nil {
			return nil, b.err
		}
		c.Schemes = append(c.Schemes, row)
	}
	return c, nil
}

func scheduled(in model.Interrupt) bool {
	return slices.ContainsFunc(in.Sources, func(s model.Source) bool {
		cursor := s.Schedule.Walk(spw.Never, 0, "")
		return cursor.Due() != spw.Never
	})
}

// bench makes the runs of one scheme, and keeps the first error.
type bench struct {
	ctx      context.Context
	scheme   signalling.Scheme
	progress func(share float64)
	// The loaded run takes nearly all the time, so it alone moves the share.
	long  bool
	share float64
	err   error
}

func (b *bench) measure(doc *scenarios.Document) Row {
	traits := b.scheme.Traits()
	row := Row{
		Scheme: traits.Name, IDs: traits.IDs, Acknowledges: !traits.NoAcks, CodeBits: b.scheme.Bits(spw.InterruptCode(0)),
		Damaged: b.damage(), Legacy: b.legacy(),
	}
	sc, err := b.adapt(doc).Resolve()
	if refusal := new(scenarios.Error); errors.As(err, &refusal) {
		row.Unable = refusal.Message
	} else {
		row.Workload = b.workload(sc)
	}
	return row
}

// adapt is the scenario under the scheme, without its faults and expectations.
func (b *bench) adapt(doc *scenarios.Document) *scenarios.Document {
	doc = doc.Clone()
	doc.Signalling, doc.Faults, doc.Expect = b.scheme, nil, nil
	if b.scheme.Traits().NoAcks {
		for i := range doc.Interrupts {
			doc.Interrupts[i].Mode, doc.Interrupts[i].SoftwareAck = nil, nil
		}
	}
	return doc
}

// run gives an empty result once anything has gone wrong.
func (b *bench) run(sc *model.Scenario, observers ...spw.Observer) *result.Result {
	var r *result.Result
	if b.err == nil {
		r, b.err = run.Run(b.ctx, sc, run.Options{Observers: observers, Progress: func(now spw.Time) {
			if b.long {
				b.share = min(1, float64(now)/float64(sc.Duration))
			}
			b.progress(b.share)
		}})
	}
	if b.err == nil {
		b.err = b.ctx.Err()
	}
	if b.err != nil {
		return &result.Result{}
	}
	return r
}

func broke(r *result.Result, rule model.Rule) bool {
	return slices.ContainsFunc(r.Violations, func(v result.Violation) bool { return v.Rule == rule })
}

func restarts(r *result.Result) (n int64) {
	for _, l := range r.Links {
		n += l.Restarts
	}
	return n
}
