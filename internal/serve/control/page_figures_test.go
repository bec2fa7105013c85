package control

import (
	"encoding/json"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/dev/browser"
)

// sources gives, for each column that holds figures, their paths in an item of the
// state. A path that ends in ? is shown only if it is not 0.
var sources = map[string]map[string]string{
	"requirements": {"limit": "limit", "measured": "measured", "margin": "margin"},
	"faults":       {"from": "from_ns", "until": "until_ns", "fired": "fired"},
	"reactions":    {"made at": "made_ns"},
	"nodes":        {"packets sent": "packets_sent", "received": "packets_received", "dropped": "packets_dropped"},
	"interrupts": {
		"raised": "raised", "refused": "refused", "why": "refusals.*?", "delivered": "delivered", "acked": "acknowledged", "timed out": "timed_out", "lost": "lost",
		"latency min / mean / max": "latency_ns.min? latency_ns.mean? latency_ns.max?",
	},
	"traffic": {
		"waiting": "waiting", "sent": "sent", "received": "received", "errored": "errored", "lost": "lost", "delivered": "delivered_bps",
		"end to end min / mean / max": "end_to_end_ns.min? end_to_end_ns.mean? end_to_end_ns.max?",
		"also":                        "dropped? spilled? stuck? reordered? unsent? rmap.replies? rmap.timed_out? rmap.retried? rmap.failed?",
	},
	"links": {
		"mean load, out / back": "load.0 load.1", "blocked, out / back": "blocked_ns.0 blocked_ns.1", "restarts": "restarts",
		"errors": "errors.disconnect? errors.parity? errors.escape? errors.credit? errors.sequence?",
	},
	"ports":  {"credit": "credit", "to send": "to_send", "to read": "to_read", "codes": "codes_to_send"},
	"queues": {"waiting": "waiting", "sent": "sent", "dropped": "dropped"},
}

type shownCell struct {
	Head, Text string
	Figure     bool
}

// agreesWithState holds each figure of a paused page, and the order of its rows, to /state.
func (c console) agreesWithState() {
	c.t.Helper()
	var state map[string]any
	if _, text := c.call("GET /state", ""); json.Unmarshal([]byte(text), &state) != nil {
		c.t.Fatal(text)
	}
	for table, columns := range sources {
		items := c.itemsOf(table, state)
		rows := browser.Ask[[][]shownCell](c.t, c.Tab, `[...byId(%q).tBodies[0].rows].map(row => [...row.cells].map(
			cell => ({Head: cell.dataset.head, Text: cell.textContent, Figure: cell.matches(".figure")})))`, table)
		if len(rows) != len(items) {
			c.t.Fatalf("%s has %d rows for %d items", table, len(rows), len(items))
		}
		for r, row := range rows {
			for _, cell := range row {
				if paths, known := columns[cell.Head]; known && !shows(cell.Text, figuresAt(items[r], paths)) || cell.Figure && !known {
					c.t.Errorf("%s, row %d, %s: the page has %q, and the state %v", table, r, cell.Head, cell.Text, figuresAt(items[r], paths))
				}
			}
		}
	}
	violations, times := state["violations"].([]any), c.Texts(c.t, "#stories summary :last-child")
	if len(times) != len(violations) {
		c.t.Fatalf("%d violations are shown of %d", len(times), len(violations))
	}
	for i, v := range violations {
		if n := figuresAt(v, "count"); !shows(times[i], n) && (n[0] != 1 || times[i] != "") {
			c.t.Errorf("violation %d: the page has %q, and the state %v", i, times[i], n)
		}
	}
}

// itemsOf is what a table should list, in order.
func (c console) itemsOf(table string, state map[string]any) (items []any) {
	kind, chosen, _ := strings.Cut(c.Text(c.t, "#chosen"), " ")
	switch table {
	case "ports":
		for _, l := range at(state, "links", "*") {
			items = append(items, slices.DeleteFunc(at(l, "ends", "*"), func(end any) bool { return at(l, "link")[0] != chosen && at(end, "device")[0] != chosen })...)
		}
		if kind != "Link" {
			slices.SortFunc(items, func(a, b any) int { return int(figuresAt(a, "port")[0] - figuresAt(b, "port")[0]) })
		}
	case "queues":
		items = slices.DeleteFunc(at(state, "traffic", "*"), func(flow any) bool { return at(flow, "from")[0] != chosen })
	case "faults":
		items = at(state, table, "*")
		slices.Reverse(items)
	default:
		items = at(state, table, "*")
	}
	return items
}

// at follows a path through JSON, in which * is every item.
func at(value any, path ...string) (found []any) {
	if len(path) == 0 {
		return []any{value}
	}
	switch value := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			if path[0] == "*" || path[0] == key {
				found = append(found, at(value[key], path[1:]...)...)
			}
		}
	case []any:
		for i, item := range value {
			if path[0] == "*" || path[0] == strconv.Itoa(i) {
				found = append(found, at(item, path[1:]...)...)
			}
		}
	}
	return found
}

func figuresAt(item any, paths string) (figures []float64) {
	for path := range strings.FieldsSeq(paths) {
		path, unlessZero := strings.CutSuffix(path, "?")
		for _, value := range at(item, strings.Split(path, ".")...) {
			if figure, is := value.(float64); is && (figure != 0 || !unlessZero) {
				figures = append(figures, figure)
			}
		}
	}
	return figures
}

var (
	figure = regexp.MustCompile(`(<?)(-?[\d,]*\d)(?:\.([\d\x{202f}]+))?(%|\x{a0}(?:Mbit/|[nµm])?s)?`)
	scales = map[string]float64{"": 1, "%": 0.01, "\u00a0Mbit/s": 1e6, "\u00a0ns": 1, "\u00a0µs": 1e3, "\u00a0ms": 1e6, "\u00a0s": 1e9}
)

// shows reports whether a text holds just these figures, each right to its last digit.
func shows(text string, want []float64) bool {
	found := figure.FindAllStringSubmatch(text, -1)
	return slices.EqualFunc(found, want, func(parts []string, want float64) bool {
		decimals, scale := strings.ReplaceAll(parts[3], "\u202f", ""), scales[parts[4]]
		got := scale * must(strconv.ParseFloat(strings.ReplaceAll(parts[2], ",", "")+"."+decimals, 64))
		if parts[1] == "<" {
			return want < got
		}
		return math.Abs(got-want) <= 0.501*scale/math.Pow10(len(decimals))
	})
}
