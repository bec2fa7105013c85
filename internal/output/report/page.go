// Package report writes a run, an analysis, a campaign, a benchmark, a core's checks
// or a capture as one HTML file that asks nothing of the network. It is handed data, and imports the
// results of a run and an analysis, chart, netview and narrate, but nothing that runs.
//
// It is the emulator's inside and not for import.
package report

import (
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/output/version"
)

//go:embed web
var web embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(formats).ParseFS(web, "web/*.html"))
})

// Source is how a result came about, so that a reader can repeat it.
type Source struct {
	Command  string
	Scenario []byte // as YAML, with the flags laid over it
	// Saved is the command for that scenario, once it is saved as ScenarioFile. It may be empty.
	Saved string
}

// ScenarioFile is the name under which a report offers its scenario to be saved.
const ScenarioFile = "scenario.yaml"

// page is what every report has.
type page struct {
	Kind, Title, Description string
	// Verdict is the word on the badge, and Tone its colour: good, bad or doubt.
	Verdict, Tone, Gist string
	Facts               []fact
	Source              Source

	template string
	body     any      // what that template takes
	scripts  []string // files of web
	data     any      // for the scripts
}

type fact struct{ Name, Value string }

func asset(name string) string {
	text, _ := web.ReadFile("web/" + name) // it is embedded
	return string(text)
}

func (p page) write(w io.Writer) error {
	var body strings.Builder
	if err := templates().ExecuteTemplate(&body, p.template, p.body); err != nil {
		return err
	}
	data, err := pack(p.data)
	if err != nil {
		return err
	}
	style, script := netview.Style+asset("page.css")+asset("tables.css")+asset("sequence.css"), asset("tables.js")
	if p.scripts != nil {
		script = netview.Script + script + asset("page.js")
	}
	for _, name := range p.scripts {
		script += asset(name)
	}
	// A browser hashes them with plain line ends, however they were checked out.
	style, script = strings.ReplaceAll(style, "\r", ""), strings.ReplaceAll(script, "\r", "")
	return templates().ExecuteTemplate(w, "page.html", map[string]any{
		"Page": p, "Body": template.HTML(body.String()), "Version": version.String(),
		"Style": template.CSS(style), "Script": template.JS(script), "Data": data, "HasData": p.data != nil, "ScenarioFile": ScenarioFile,
		"Policy": fmt.Sprintf("default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; style-src '%s'; script-src '%s'", hash(style), hash(script)),
	})
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

// pack is JSON, compressed, in an alphabet that HTML leaves alone.
func pack(data any) (string, error) {
	var out strings.Builder
	encoder := base64.NewEncoder(base64.RawURLEncoding, &out)
	zip := gzip.NewWriter(encoder)
	err := json.NewEncoder(zip).Encode(data)
	_, _ = zip.Close(), encoder.Close() // a strings.Builder never fails
	return out.String(), err
}
