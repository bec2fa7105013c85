package scenarios

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"
)

// A "section" of the transcript is added to this, from line 2 on.
const baseNetwork = "network: {routers: [r1, r2], nodes: [cam, obc], links: [cam -- r1, r1 -- r2, r1 -- r2, r2 -- obc]}\n"

// TestErrors reads the input of "file" whole. For "files" and "sections", each
// line is a case of its own.
func TestErrors(t *testing.T) {
	datadriven.RunTest(t, "testdata/errors.txt", func(t *testing.T, d *datadriven.TestData) string {
		cases, prefix := strings.Split(d.Input, "\n"), ""
		switch d.Cmd {
		case "file":
			cases = []string{d.Input}
		case "sections":
			prefix = baseNetwork
		}
		var out strings.Builder
		for _, text := range cases {
			_, _, err := load(prefix + text)
			if e, ok := errors.AsType[*Error](err); !ok || e.Line == 0 {
				t.Errorf("%s gives %v, not an error with a line", text, err)
			}
			fmt.Fprintln(&out, err)
		}
		return out.String()
	})
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessInputIsRefused(t *testing.T) {
	if _, err := Open("-", endless{}); err == nil || !strings.Contains(err.Error(), "limit of 16 MiB") {
		t.Error(err)
	}
}

func series(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	nest := func(n int) string { return strings.Repeat("[", n) + strings.Repeat("]", n) }
	nodes := func(n int) string { return "[" + series(n, "n%[1]d, ") + "]" }
	flows := func(from, to int) string {
		return fmt.Sprintf("{network: {nodes: %s}, traffic: {from: %s, to: %s, size: 1, count: 1}}", nodes(300), nodes(from), nodes(to))
	}
	for _, c := range []struct{ want, text string }{
		{"unknown key", "x: " + nest(63)},
		{"limit of 64 levels", "x: " + nest(64)},
		{"limit of 64 levels", strings.Repeat("[", 1<<20)},
		{"limit of 64 levels", strings.Repeat("- ", 1<<19)},
		{"limit of 64 levels", "- &a0 x\n" + series(70, "- &a%[2]d [*a%[1]d]\n")},
		{"limit of 16 MiB", "- &a0 x\n" + series(40, "- &a%[2]d [*a%[1]d, *a%[1]d]\n")},
		{"limit of 16 MiB", "- &a0 {k: v}\n" + series(30, "- &a%[2]d {<<: [*a%[1]d, *a%[1]d]}\n")},
		{"inside its own anchor", "network: &a [*a]"},
		{"", "network: {nodes: " + nodes(10_000) + "}"},
		{"limit of 10,000 devices", "network: {nodes: " + nodes(10_001) + "}"},
		{"limit of 10,000 devices", "network: {generate: {shape: line, size: 5000}, routers: x}"},
		{"", "network: {nodes: [a, b], links: [" + strings.Repeat("a -- b, ", 31) + "]}"},
		{"limit of 31 ports", "network: {nodes: [a, b], links: [" + strings.Repeat("a -- b, ", 32) + "]}"},
		{"", flows(255, 258)},
		{"limit of 65,535 flows", flows(256, 257)},
		{"test.yaml:2:3: the control character U+001B", "a: b\nc:\x1b[0m"},
	} {
		_, _, err := load(c.text)
		if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%.60q gives %v, want %q", c.text, err, c.want)
		}
	}
}

func FuzzScenario(f *testing.F) {
	for _, text := range []string{everything, spacecraft, ordinary, ordinaryJSON, "network: {generate: &g {shape: ring, size: 3}}\nsoak: {<<: *g}"} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		d, s, err := load(string(data))
		if err == nil {
			checkRoundTrip(t, d, s)
		} else if e, ok := errors.AsType[*Error](err); !ok || e.Line == 0 || strings.ContainsAny(e.Message, "\n\x1b") {
			t.Fatalf("%q is not one line of text with a place", err)
		}
	})
}
