package scenarios

import (
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// layouts is one scenario as people and tools write it.
func layouts(t *testing.T) map[string]string {
	t.Helper()
	text := must(os.ReadFile("testdata/everything.yaml"))
	compact := must(Parse("everything.yaml", text)).Marshal()
	var value map[string]any
	if err := yaml.Unmarshal(must(Builtin("redundant-ring")), &value); err != nil {
		t.Fatal(err)
	}
	return map[string]string{
		"compact":       string(compact),
		"dashes":        string(must(yaml.Marshal(value))),
		"JSON":          string(must(json.Marshal(value))),
		"indented JSON": string(must(json.MarshalIndent(value, "", "  "))),
		"awkward": "names: [\"a, b]\", 'it''s, [', é, ü,  # one, ]\n  c, {d: [1, 2, 3, 4, 5, 6, 7, 8]}, e,]\n" +
			"list:\n- a\n# b\n\n- - c\n  - d\n-\n- e: [1, 2, 3, 4, 5, 6, 7]\n  f:\n  - g\n  - h\nlast: [x, y]",
	}
}

// The oracle is the library's reading of the whole text, with each line and column.
func TestAFileReadInPiecesIsTheFileReadWhole(t *testing.T) {
	for name, text := range layouts(t) {
		whole := must(newExpander(origin{}).parse(text))
		for _, size := range []int{1, 5, 17, 60} {
			if len(dashedLists(text, size))+len(bracketedLists(text, size)) == 0 && size < 60 {
				t.Errorf("%s: no list is cut into pieces of %d", name, size)
			}
			if got, ok := parseInPieces(text, size); !ok || !reflect.DeepEqual(got, whole) {
				t.Errorf("%s in pieces of %d: read %v, and the same %v", name, size, ok, reflect.DeepEqual(got, whole))
			}
		}
	}
}

func TestWhatOnlyLooksLikeAListIsReadWhole(t *testing.T) {
	for _, text := range []string{
		"description: |\n  - one\n  - two\n  - three\n",
		"description: see [one, two, three]\n",
		"a: &x 1\nlist:\n- 1\n- &x 2\nb: *x\n",
		"list: [1, 2, 3, {]\n",
	} {
		if got, ok := parseInPieces(text, 1); ok {
			t.Errorf("%q was read in pieces, as %v", text, got)
		}
	}
}

func TestAnErrorInALongListHasItsLine(t *testing.T) {
	const entries = 5000
	_, _, err := load(baseNetwork + "faults:\n" + series(entries, "  - {kind: reset, device: r1, at: %dus, for: %dus}\n") + "  - {kind: reset, device: r9, at: 0}\n")
	if want := fmt.Sprintf("test.yaml:%d:27: device: no device", entries+3); err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

// BenchmarkLongFile gives the memory that the two ways of reading hold, for each byte of text.
func BenchmarkLongFile(b *testing.B) {
	text := baseNetwork + "faults:\n" + series(100_000, "  - {kind: reset, device: r1, at: %dus, for: %dus}\n")
	held := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc) / float64(len(text))
	}
	for b.Loop() {
		before := held()
		var whole yaml.Node
		_ = yaml.Unmarshal([]byte(text), &whole)
		b.ReportMetric(held()-before, "whole-B/B")
		runtime.KeepAlive(&whole)
		pieces := must(parseYAML(text))
		b.ReportMetric(held()-before, "pieces-B/B")
		runtime.KeepAlive(pieces)
	}
}
