package conform

import (
	"io"

	"github.com/spwemu/spwemu/internal/output/report"
)

// Report writes the result as a page.
func (r *Result) Report(w io.Writer, source report.Source) error {
	data := report.ConformData{
		Verdict: r.Verdict, Gist: r.gist(), Ports: r.Ports, Rate: r.Rate, Simulated: r.Simulated, Wall: r.Wall,
		LinkOnly: !r.options.Echo && !r.options.Router,
	}
	for _, c := range r.Checks {
		data.Checks = append(data.Checks, report.Check(c))
	}
	return report.Conform(w, &data, source)
}
