package report

import (
	"io"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

// MostPackets is how many of a capture's packets a page lists. It counts the rest.
const MostPackets = 500

// CaptureData is what the page of a capture shows.
type CaptureData struct {
	Name, Gist  string
	Verdict     result.Verdict
	From, To    spw.Time
	Warnings    []string
	Wires       []CapturedWire
	Rules       []BrokenRule
	Violations  []Sighting // some of each rule
	Packets     []Sighting // the first
	MorePackets int64
}

// CapturedWire is what one wire carried.
type CapturedWire struct {
	Number                                                            int
	Data, Strobe                                                      string
	Rate                                                              spw.Rate
	Starts, FCTs, Codes, Packets, Bytes, EEPs, Cut, Commands, Replies int64
}

// BrokenRule is a rule, and how often it was broken.
type BrokenRule struct {
	Rule, Clause string
	Count        int64
}

// Sighting is a packet or a violation on a wire.
type Sighting struct {
	At         spw.Time
	Wire       int
	Rule, Text string
}

// Capture writes the report of a capture.
func Capture(w io.Writer, c *CaptureData, source Source) error {
	unlistedViolations := -int64(len(c.Violations))
	for _, rule := range c.Rules {
		unlistedViolations += rule.Count
	}
	return page{
		Kind: "inspect", Title: c.Name, Source: source, Verdict: string(c.Verdict), Tone: tone(c.Verdict), Gist: sentence(c.Gist),
		Facts:    []fact{{"Judged by", "ECSS-E-ST-50-12C Rev.1"}, {"From", c.From.Rough()}, {"To", c.To.Rough()}},
		template: "inspect.html",
		body:     map[string]any{"Capture": c, "Warnings": firstOf(c.Warnings, mostRows), "MoreViolations": unlistedViolations},
	}.write(w)
}
