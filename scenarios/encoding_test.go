package scenarios

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const ordinary = `name: caméra
network:
  nodes: [no, 1.10, 007]
  links:
    - no -- 1.10
    - {between: [007, no], rate: 10 Mbit/s}
interrupts:
  - id: 3
    mode: unack
    source: no
    every: 10 µs
`

const ordinaryJSON = "\t{\n\t\"name\":\"cam\\u00e9ra\",\n\t\"faults\": null,\n\t\"network\": {\n" +
	"\t\t\"nodes\": [\"no\", \"1.10\", \"007\"],\n" +
	"\t\t\"links\": [\"no -- 1.10\", {\"between\": [\"007\", \"no\"], \"rate\": \"10Mbit\\/s\"}]\n\t},\n" +
	"\t\"interrupts\": [{\"id\":3.0,\"mode\":\"unack\",\"source\":\"no\",\"every\":\"10us\"}]\n}\n\t"

func TestEveryWayToSaveAFileReadsAlike(t *testing.T) {
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(ordinary)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	change := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(ordinary) }
	want := resolve(t, ordinary)
	equal(t, "names", []string{want.Name, wiring(want)}, []string{"caméra", "no.1-1.10.1 007.1-no.2"})
	for name, text := range map[string]string{
		"BOM":             "\ufeff" + ordinary,
		"UTF-16LE":        encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE bare":   encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE bare":   encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32LE":        encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE":        encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"Windows-1252":    "# \x93quoted\x94\x85 and on\n" + encode(charmap.Windows1252),
		"two encodings":   change("µ", "\xb5"),
		"CRLF":            change("\n", "\r\n"),
		"CR":              change("\n", "\r"),
		"Ctrl-Z":          ordinary + "\x1a",
		"no last newline": strings.TrimSpace(ordinary),
		"markers":         "%YAML 1.2\n---\n" + ordinary + "...\n",
		"empty documents": "---\n# a header\n---\n" + ordinary + "---\n",
		"comments":        change("\n", " # a: [b\n\t# indented\n"),
		"stray tabs":      change("\n", "\t\n\t\n", ": ", ":\t", "- no", "-\tno"),
		"hard spaces":     change(" ", "\u00a0"),
		"all indented":    "  " + change("\n", "\n  "),
		"capitals":        change("network", "NETWORK", "id", "Id", "unack", "UnAck", "Mbit/s", "MBIT/S"),
		"empty values":    ordinary + "    count: ~\n  -\nfaults:\ntraffic: []\ntiming: {}\nexpect: null\n",
		"aliases":         change("[no,", "[&n no,", "source: no", "source: *n"),
		"merges":          change("mode: unack", "<<: [{<<: {mode: unack}, ID: 4}, {mode: ack}]"),
		"tags":            change("[no,", "[!!str no,"),
		"tight link":      change(" -- ", "--"),
		"wide link":       change(" -- ", "   --  "),
		"JSON":            ordinaryJSON,
	} {
		t.Run(name, func(t *testing.T) { equal(t, "scenario", resolve(t, text), want) })
	}
}

func TestJSONSurrogatePairs(t *testing.T) {
	s := resolve(t, `{"name": "\ud83d\ude80 \\ud83d\\/", "network": {"nodes": ["a"]}}`)
	equal(t, "name", s.Name, "\U0001F680 \\ud83d\\/")
}
