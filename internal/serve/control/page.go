package control

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"net/http"
	"sync"

	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/serve/live"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.js
	pageScript string
	//go:embed page.css
	pageStyle string
)

// page is the live view. It is one document, so that one token opens it.
func page(s *live.Session) http.HandlerFunc {
	script, style := netview.Script+"\n"+pageScript, netview.Style+"\n"+pageStyle
	policy := fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; connect-src 'self'; img-src data:; frame-ancestors 'none'", hashOf(script), hashOf(style))
	render := sync.OnceValues(func() ([]byte, error) {
		var out bytes.Buffer
		err := template.Must(template.New("").Parse(pageTemplate)).Execute(&out, struct {
			Script  template.JS
			Style   template.CSS
			Drawing netview.Drawing
		}{template.JS(script), template.CSS(style), netview.Draw(s.Network())})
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

func hashOf(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
