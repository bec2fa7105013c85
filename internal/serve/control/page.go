package control

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/http"
	"slices"
	"sync"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/serve/live"
)

//go:embed web
var web embed.FS

// scripts are joined in this order. The last one starts the page.
var scripts = []string{"words.js", "dom.js", "connection.js", "picture.js", "stories.js", "tables.js", "inject.js", "panel.js", "search.js", "page.js"}

// pageData is what the page knows before it has asked for a state.
type pageData struct {
	Run        live.RunID      `json:"run"`
	Drawing    netview.Drawing `json:"drawing"`
	FaultKinds []faultForm     `json:"faultKinds"`
}

// faultForm is what the page asks for, to inject one kind of fault.
type faultForm struct {
	Name    string   `json:"name"`
	Strikes []string `json:"strikes"` // of link, router and node
	Needs   []string `json:"needs"`
	May     []string `json:"may"`
}

func faultForms() (all []faultForm) {
	targets := map[model.FaultTarget][]string{model.AWire: {"link"}, model.ADevice: {"router", "node"}, model.ANode: {"node"}}
	butPlace := func(keys []string) []string {
		return slices.DeleteFunc(append([]string{}, keys...), func(key string) bool { return key == "link" || key == "device" })
	}
	for _, kind := range model.FaultKinds() {
		t := kind.Traits()
		all = append(all, faultForm{t.Name, targets[t.Strikes], butPlace(t.Needs), butPlace(t.May)})
	}
	return all
}

// page is the live view. It is one document, so that one token opens it.
func page(s *live.Session) http.HandlerFunc {
	script, style := netview.Script+joined(scripts...), netview.Style+joined("page.css")
	policy := fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; connect-src 'self'; img-src data:; frame-ancestors 'none'", hashOf(script), hashOf(style))
	render := sync.OnceValues(func() ([]byte, error) {
		var out bytes.Buffer
		err := template.Must(template.ParseFS(web, "web/page.html")).Execute(&out, struct {
			Script template.JS
			Style  template.CSS
			Data   pageData
		}{template.JS(script), template.CSS(style), pageData{s.ID(), netview.Draw(s.Network()), faultForms()}})
		return out.Bytes(), err
	})
	return func(w http.ResponseWriter, _ *http.Request) {
		html, err := render()
		if err != nil {
			refuse(w, http.StatusInternalServerError, err)
			return
		}
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.Header().Set("Content-Security-Policy", policy)
		_, _ = w.Write(html) // the caller has gone
	}
}

func joined(names ...string) (text string) {
	for _, name := range names {
		file, err := web.ReadFile("web/" + name)
		if err != nil {
			panic(err) // it is not embedded
		}
		text += "\n" + string(file)
	}
	return text
}

func hashOf(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
