package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/text"
)

type runBody struct {
	Warnings   capped[string]
	Violations []violation
	Kept       string
	Figures    figures
}

type runData struct {
	Network    netview.Drawing `json:"network"`
	Timeline   *timeline       `json:"timeline"`
	Violations []violation     `json:"violations"`
	Faults     []faultPlace    `json:"faults"`
}

// faultPlace is where a fault is marked, and whether the mark stays until it ends.
type faultPlace struct {
	Name   string `json:"name"`
	Link   int    `json:"link"` // -1 for a fault of a device
	Device int    `json:"device"`
	Lasts  bool   `json:"lasts"`
}

// Write writes the report of the run that the recorder observed.
func (r *Recorder) Write(w io.Writer, res *result.Result, source Source) error {
	sc := r.sc
	found := violationsOf(res)
	t := r.finish(found)
	// What the first story's hints say needs no second telling just below them.
	warnings := slices.DeleteFunc(slices.Clone(res.Warnings), func(w string) bool { return len(found) > 0 && slices.Contains(found[0].Hints, w) })
	timeline := newTimeline(sc, t, found)
	body := runBody{
		Warnings: firstOf(warnings, mostRows), Violations: violations(sc, res, t), Kept: t.summary(), Figures: newFigures(sc, res, r.interest.struck),
	}
	return page{
		Kind: "run", Title: sc.Name, Description: plainLines(sc.Description), Source: source,
		Verdict: string(res.Verdict), Tone: tone(res.Verdict), Gist: sentence(res.Gist()),
		Facts: []fact{
			{"Network", outline(sc)}, {"Emulated", rough(res.Emulated)}, {"Events", grouped(res.Events)},
			{"Seed", fmt.Sprint(res.Seed)}, {"Engine", res.Engine}, {"Digest", res.Digest},
		},
		template: "run.html", body: body, scripts: []string{"replay.js", "bits.js", "lanes.js", "sequence.js", "menus.js", "run.js"},
		data: runData{netview.Draw(&sc.Network), timeline, body.Violations, faultPlaces(sc)},
	}.write(w)
}

func tone(v result.Verdict) string {
	return map[result.Verdict]string{result.Pass: "good", result.Fail: "bad", result.Inconclusive: "doubt"}[v]
}

// outline is a network's size, and its signalling if that is not the standard's.
func outline(sc *model.Scenario) string {
	routers := 0
	for i := range sc.Devices {
		if sc.Devices[i].Router {
			routers++
		}
	}
	parts := []string{text.Count(routers, "router"), text.Count(len(sc.Devices)-routers, "node"), text.Count(len(sc.Links), "link")}
	if sc.Signalling != signalling.Standard {
		parts = append(parts, sc.Signalling.Traits().Name+" signalling")
	}
	return strings.Join(parts, ", ")
}

// lasts reports whether a fault holds from one event to another. The others,
// noise and babble among them, fire once for each harm that they do.
func lasts(f *model.Fault) bool {
	return f.Spans() && !f.Kind.Traits().Random
}

func faultPlaces(sc *model.Scenario) []faultPlace {
	places := make([]faultPlace, len(sc.Faults))
	for i := range sc.Faults {
		f := &sc.Faults[i]
		places[i] = faultPlace{Name: f.Kind.String(), Link: -1, Device: int(f.Device), Lasts: lasts(f)}
		if f.Kind.OnWire() {
			places[i].Link = int(incoming(sc, f.Wires[0]) / 2)
		}
	}
	return places
}

// summary says what the replay holds, and what it leaves out.
func (t *tape) summary() string {
	if len(t.stretches) <= 1 {
		return fmt.Sprintf("The replay holds all %s events of the run.", grouped(t.all))
	}
	said := fmt.Sprintf("The replay holds %s of %s events, in %d stretches: the start, the end, the first interrupt and packet, "+
		"the first strike of up to %d faults, and each violation listed. The other %s are left out; "+
		"the verdict, tables and charts cover them all, and --events writes them.",
		grouped(t.kept), grouped(t.all), len(t.stretches), mostFaultsKept, grouped(t.all-t.kept))
	if t.stale {
		said += " Too much changed between stretches to carry it all over, so in later ones some ISR bits and links are drawn as they last were."
	}
	return said
}
