package text_test

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/text"
)

func TestPlainSpellsOutWhatWouldSteerATerminal(t *testing.T) {
	for in, want := range map[string]string{
		`kamera-ü 相机 "a\b"`: `kamera-ü 相机 "a\b"`,
		"a\x1b[2Jb\r\n":     `a\x1b[2Jb\r\n`,
		"\u009b\u202eb":     `\u009b\u202eb`,
		"\x9b2J":            "\ufffd2J",
	} {
		if got := text.Plain(in); got != want {
			t.Errorf("%q gives %q, want %q", in, got, want)
		}
	}
}

func TestATableAlignsByWidthOnTheScreen(t *testing.T) {
	table := text.Table{Indent: " ", Align: "lr"}
	table.Add("name", "n", "note")
	table.Add("相机", "100", "")
	table.Add("e\u0301\t")
	var out strings.Builder
	table.Print(&out)
	if want := " name    n  note\n 相机  100\n e\u0301\\t\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestCount(t *testing.T) {
	for n, want := range []string{"0 links", "1 link", "2 links"} {
		if got := text.Count(n, "link"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
