package report

import (
	"io"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

// ConformData is what the page of a core's checks shows.
type ConformData struct {
	Verdict   result.Verdict
	Gist      string
	Ports     int
	Rate      spw.Rate
	Simulated spw.Nanoseconds
	Wall      time.Duration
	// LinkOnly says that neither packets nor codes were checked.
	LinkOnly bool
	Checks   []Check
}

// Check is one rule of the standard, and how a core fared.
type Check struct {
	Name, Clause          string
	Verdict               result.Verdict
	Measured, Explanation string
}

// Conform writes the report of a core's checks.
func Conform(w io.Writer, c *ConformData, source Source) error {
	return page{
		Kind: "conform", Title: "A core against ECSS-E-ST-50-12C Rev.1", Source: source,
		Verdict: string(c.Verdict), Tone: tone(c.Verdict), Gist: sentence(c.Gist),
		Facts: []fact{
			{"Ports", grouped(int64(c.Ports))}, {"Rate", c.Rate.String()},
			{"Simulated", rough(c.Simulated)}, {"Wall clock", c.Wall.Round(time.Millisecond).String()},
		},
		template: "conform.html", body: c,
	}.write(w)
}
