package report

import (
	"io"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/chart"
)

// SweepData is what the page of a sweep shows.
type SweepData struct {
	Campaign
	Turns []string
	Plots []chart.Lines
	// Unplotted says that there were more curves or figures than the plots hold.
	Unplotted bool
	// Labels heads a point's Values, and Measures its Figures.
	Labels, Measures []string
	Rows             []SweepPoint
	Points           int
}

// SweepPoint is one run.
type SweepPoint struct {
	Values, Figures []string
	Verdict         result.Verdict
	Turns           bool
	Broken, Replay  string
}

type sweepBody struct {
	*SweepData
	Turns capped[string]
	More  int
}

// Sweep writes the report of a sweep.
func Sweep(w io.Writer, s *SweepData, source Source) error {
	body := sweepBody{s, firstOf(s.Turns, mostRows), s.Points - len(s.Rows)}
	return s.page("sweep", body, source, fact{"Points", grouped(int64(s.Points))}).write(w)
}
