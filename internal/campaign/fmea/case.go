package fmea

import (
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Case is one failure, or two at once. Its verdict, rules and digest are those of
// the run that Replay makes.
type Case struct {
	Failed []string `json:"failed"`
	// Mode is that of each failure with a comma between them, or just one if they agree.
	Mode    string         `json:"mode"`
	Class   Class          `json:"class"`
	Verdict result.Verdict `json:"verdict"`
	Rules   []model.Rule   `json:"rules"`
	// Effects is a sentence for each difference from the run with no failure, the worst first.
	Effects []string `json:"effects"`
	Losses  []Loss   `json:"losses"`
	// Recovery is the longest of the losses' and the reactions', and nil if there is none.
	Recovery *spw.Nanoseconds `json:"recovery_ns"`
	Digest   string           `json:"digest"`
	Replay   string           `json:"replay"`

	number int64
	title  string // such as "r1 -- r2 is cut"
	kept   *effects
}

// Loss is what a case did to one service.
type Loss struct {
	Service string `json:"service"`
	CutOff  bool   `json:"cut_off"`
	// Missing is how many fewer items arrived than with no failure.
	Missing int64 `json:"missing"`
	// Recovery is nil unless it paused and came back, and Slowest unless its latency grew.
	Recovery *spw.Nanoseconds `json:"recovery_ns"`
	Slowest  *spw.Nanoseconds `json:"max_latency_ns"`
}

func unlessZero(t spw.Time) *spw.Nanoseconds {
	if t == 0 {
		return nil
	}
	return new(t.Nanoseconds())
}

func (a *analysis) newCase(row *campaign.Row[effects]) Case {
	c := Case{
		Verdict: row.Verdict, Rules: append([]model.Rule{}, row.Rules...), Effects: a.tell(&row.Kept),
		Losses: make([]Loss, 0, len(row.Kept.Losses)), Digest: row.Digest, number: row.Case, kept: &row.Kept,
	}
	var modes, titles []string
	for _, i := range a.cases[row.Case] {
		f := a.failures[i]
		c.Failed, modes, titles = append(c.Failed, f.name(&a.sc.Network)), append(modes, f.mode.String()), append(titles, f.words(&a.sc.Network))
	}
	c.Mode, c.title = strings.Join(slices.Compact(modes), ","), series(titles)
	var recovery spw.Time
	for _, l := range row.Kept.Losses {
		c.Losses = append(c.Losses, Loss{a.services.list[l.Service].name, l.CutOff, l.Missing, unlessZero(l.Recovery), unlessZero(l.Slowest)})
		recovery = max(recovery, l.Recovery)
	}
	for _, r := range row.Kept.Reactions {
		recovery = max(recovery, r.After)
	}
	c.Recovery = unlessZero(recovery)
	return c
}

func (a *analysis) tell(e *effects) []string {
	sentences, cutOff := []string{}, []string{}
	for _, l := range e.Losses {
		if l.CutOff {
			cutOff = append(cutOff, a.services.list[l.Service].name)
		}
	}
	if len(cutOff) == 1 {
		sentences = append(sentences, cutOff[0]+" is cut off")
	} else if len(cutOff) > 1 {
		sentences = append(sentences, some(cutOff)+" are cut off")
	}
	for _, b := range e.Breaches {
		sentences = append(sentences, string(b.Rule)+": "+b.Headline)
	}
	for _, m := range e.Misses {
		sentences = append(sentences, m.words(&a.baseline.Requirements[m.Requirement]))
	}
	var slower []string
	for _, l := range e.Losses {
		if l.CutOff {
			continue
		}
		s := &a.services.list[l.Service]
		if sentence := s.name + " " + l.words(s, &a.baseline.fared[l.Service]); l.Missing > 0 || l.Recovery > 0 {
			sentences = append(sentences, sentence)
		} else {
			slower = append(slower, sentence)
		}
	}
	for _, r := range e.Reactions {
		sentences = append(sentences, a.sc.Network.Name(a.sc.Changes[r.Change].Device)+" is reconfigured by a reaction after "+r.After.Rough())
	}
	return append(slices.Compact(sentences), slower...) // reactions may be alike
}
