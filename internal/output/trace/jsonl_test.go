package trace

import (
	"bytes"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestARegisterWriteSaysWhatItWrote(t *testing.T) {
	sc := nettest.Load(t, `
network: {model: gr740, generate: {shape: star, size: 2}}
interrupts: [{id: 3, source: n0, handler: n1}]
traffic:
  - {from: n0, to: r0, rmap: write, verify: true, at: 100us, memory_address: 0x84, data: "00 00 00 02"}
  - {from: n0, to: r0, rmap: write, verify: true, at: 200us, memory_address: 0x988, data: "c0 00 ce 00"}
  - {from: n0, to: r0, rmap: write, verify: true, at: 300us, memory_address: 0xA30, data: "00 00 00 00"}`)
	var out bytes.Buffer
	if _, err := run.Run(t.Context(), sc, run.Options{Observers: []spw.Observer{NewLines(sc, &out)}}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`"kind":"route","value":2,"address":33}`,
		`"port":2,"kind":"mask","value":0,"mask":"send_acks"}`,
		`"kind":"timer","value":0,"id":3}`,
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no line has %s:\n%s", want, &out)
		}
	}
}
