package bench

import (
	"flag"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/serve/live"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

var serveFor = flag.Duration("serve", time.Minute, "how long BenchmarkServed serves each mission")

// BenchmarkServed serves each mission in real time on the default engine, cuts
// a link for good after a tenth of that, and reports the greatest lag. Each link
// is a node's, so that the rest of the traffic flows on.
func BenchmarkServed(b *testing.B) {
	for _, m := range []struct{ name, link string }{
		{"arase-ring", "lep-i -- r2"},
		{"bepicolombo-mpo", "isa -- r1"},
		{"plato", "dpu12 -- meu1-a"},
	} {
		b.Run(m.name, func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				worst = max(worst, serveWithCut(b, m.name, m.link))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(worst.Seconds()*1000, "ms-lag")
		})
	}
}

func serveWithCut(b *testing.B, name, link string) (lag time.Duration) {
	b.Helper()
	must := func(err error) {
		b.Helper()
		if err != nil {
			b.Fatal(err)
		}
	}
	text, err := scenarios.Builtin(name)
	must(err)
	doc, err := scenarios.Parse(name, text)
	must(err)
	cut, err := scenarios.ParseFault([]byte("{kind: disconnect, link: " + link + "}"))
	must(err)
	session, err := live.Open(doc, live.Options{Duration: spw.Time(serveFor.Nanoseconds()) * spw.Nanosecond})
	must(err)
	defer session.Close()

	injected := make(chan error, 1)
	time.AfterFunc(*serveFor/10, func() {
		_, err := session.Inject(b.Context(), cut, live.ByAPI)
		injected <- err
	})
	r, err := session.Run(b.Context())
	must(err)
	must(<-injected)
	return time.Duration(r.Lag)
}
