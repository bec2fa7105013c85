package report

import (
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
)

// MostCases is how many runs of a campaign a page lists. It counts the rest.
const MostCases = 500

// Campaign is the head of the page of a campaign that lists its runs.
type Campaign struct {
	Name, Description, Gist, Digest string
	Verdict                         result.Verdict
	Wall                            time.Duration
	Warnings                        []string
}

// ShownWarnings is for the template of warnings.
func (c *Campaign) ShownWarnings() any { return firstOf(c.Warnings, mostRows) }

func (c *Campaign) page(kind string, body any, source Source, facts ...fact) page {
	return page{
		Kind: kind, Title: c.Name, Description: plainLines(c.Description), Source: source, Verdict: string(c.Verdict), Tone: tone(c.Verdict), Gist: c.Gist,
		Facts:    append(facts, fact{"Wall clock", c.Wall.Round(time.Millisecond).String()}, fact{"Digest", c.Digest}),
		template: kind + ".html", body: body,
	}
}
