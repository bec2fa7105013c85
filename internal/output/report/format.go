package report

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// What a page lists at most. It counts the rest.
const (
	mostRows     = 40
	mostListed   = 200 // in a table
	mostSteps    = 40
	mostScenario = 256 << 10 // bytes
)

var formats = template.FuncMap{
	"plain":    text.Plain,
	"count":    grouped,
	"time":     rough,
	"instant":  func(t spw.Time) string { return fmt.Sprintf("%.2f us", t.Microseconds()) },
	"fine":     func(t spw.Time) string { return fmt.Sprintf("%.3f us", t.Microseconds()) },
	"percent":  func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) },
	"mbps":     func(bps float64) string { return fmt.Sprintf("%.2f", bps/float64(spw.Mbps)) },
	"wall":     func(ns int64) string { return rough(float64(ns)) },
	"whole":    func(n float64) string { return grouped(int64(math.Round(n))) },
	"bytes":    func(n spw.Size) string { return grouped(int64(n)) },
	"bar":      bar,
	"tone":     tone,
	"lines":    func(s string) []string { return strings.Split(strings.TrimSuffix(s, "\n"), "\n") },
	"listing":  listing,
	"saveLink": saveLink,
}

// grouped writes 1234567 as 1,234,567.
func grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// rough writes a time, or a dash for none.
func rough(ns spw.Nanoseconds) string {
	if ns > 0 {
		return spw.RoughNanoseconds(ns)
	}
	return "–"
}

// bar shows a share of a whole, in a colour that the page's style names.
func bar(class string, share float64) template.HTML {
	return template.HTML(fmt.Sprintf(`<svg class="bar %s" viewBox="0 0 100 1" preserveAspectRatio="none"><rect width="%.1f" height="1"/></svg>`,
		template.HTMLEscapeString(class), 100*max(0, min(1, share))))
}

// listing is a scenario's text, cut at a line if it would swell the page.
func listing(yaml []byte) string {
	if len(yaml) <= mostScenario {
		return string(yaml)
	}
	head := yaml[:bytes.LastIndexByte(yaml[:mostScenario], '\n')+1]
	return fmt.Sprintf("%s# %s more bytes are left out\n", head, grouped(int64(len(yaml)-len(head))))
}

// saveLink is a scenario as the target of a link, which needs no server. It is
// empty for none, and for one too long to hold.
func saveLink(yaml []byte) template.URL {
	if len(yaml) == 0 || len(yaml) > mostScenario {
		return ""
	}
	return template.URL("data:application/yaml;base64," + base64.StdEncoding.EncodeToString(yaml))
}

// capped is the first rows of a table, and how many more there are.
type capped[T any] struct {
	Rows []T
	More int
}

func firstOf[T any](rows []T, most int) capped[T] {
	return capped[T]{rows[:min(len(rows), most)], max(0, len(rows)-most)}
}

// worstOf is a table's rows in their order. If not all fit, those that weigh most stay.
func worstOf[T any](rows []T, most int, weight func(*T) float64) capped[T] {
	if len(rows) <= most {
		return capped[T]{Rows: rows}
	}
	places := make([]int, len(rows))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(weight(&rows[b]), weight(&rows[a])) })
	kept := capped[T]{More: len(rows) - most}
	for _, i := range slices.Sorted(slices.Values(places[:most])) {
		kept.Rows = append(kept.Rows, rows[i])
	}
	return kept
}

// oneIf weighs a row by a test.
func oneIf(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

// sentence starts a phrase with a capital, and ends it.
func sentence(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] + "." }

func plainLines(s string) string {
	lines := strings.Split(strings.TrimSpace(s), "\n")
	for i := range lines {
		lines[i] = text.Plain(lines[i])
	}
	return strings.Join(lines, "\n")
}
