package scenarios

import (
	"strings"
	"testing"
)

func TestSignallingWarnsOfWhatItsSchemeCannotDo(t *testing.T) {
	const star = "\ninterrupts: [{id: 1, source: n0, handler: [n1, n2]}]\nnetwork: {generate: {shape: star, size: 4}"
	for text, want := range map[string]string{
		"signalling: packet" + star + ", nodes: [{name: n3, support: ignore}]}":                                                                                `"n3" knows nothing of interrupts`,
		"signalling: back_to_back" + star + ", nodes: [{name: n3, support: ignore}]}":                                                                          "",
		"signalling: virtual" + star + ", nodes: [{name: n3, support: legacy}]}":                                                                               "",
		"signalling: packet" + star + ", nodes: [{name: n3, support: ignore}], routers: [{name: r0, ports: {4: {send_interrupts: false, send_acks: false}}}]}": "",

		"signalling: multicast" + star + ", nodes: [{name: n2, power: off}]}":                      "",
		"signalling: multicast" + star + ", routers: [{name: r0, ports: {3: {start: disabled}}}]}": `"n2" is not on the tree of interrupt 1`,
		"signalling: multicast" + star + "}\nchanges: [{at: 1us, device: r0, set: {power: off}}]":  "makes no new one",
	} {
		got := strings.Join(resolve(t, text).Warnings, "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s\nwarns %q, want %q", text, got, want)
		}
	}
}

func TestSignallingRefusesWhatItsSchemeLacks(t *testing.T) {
	const pair = "\nnetwork: {nodes: [a, b], links: [a -- b]"
	for text, want := range map[string]string{
		"signalling: flags" + pair + "}\ninterrupts: [{id: 96, source: a}]":                                       "give one from 0 to 95",
		"signalling: extended" + pair + "}\ninterrupts: [{id: 1, mode: ack, source: a}]":                          "has no acknowledge",
		"signalling: standard" + pair + ", node_defaults: {handler_mask: 30-40}}":                                 "no identifier 32-40",
		"signalling: flags" + pair + ", node_defaults: {attach: {listen: 0}}}\ninterrupts: [{id: 40, source: a}]": "carry only identifiers 0 to 31",
	} {
		doc, err := Parse("test.yaml", []byte(text))
		if err == nil {
			_, err = doc.Resolve()
		}
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "test.yaml:") {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}
