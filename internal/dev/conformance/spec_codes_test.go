package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/protocol/tokens"
	"github.com/spwemu/spwemu/internal/spw"
)

func specBits(t *testing.T, line, want string) {
	t.Helper()
	got, err := tokens.Encode(line)
	if want = strings.ReplaceAll(want, " ", ""); err != nil || got != want {
		t.Errorf("%s is %s (%v), want %s", line, got, err, want)
	}
}

// Spec 1a.
func TestControlCharacterIsParityFlagAndTwoBits(t *testing.T) {
	for token, bits := range map[string]string{"FCT": "0 1 00", "EOP": "0 1 01", "EEP": "0 1 10"} {
		specBits(t, token, bits)
	}
}

// Spec 1b. The parity bit in the middle is zero.
func TestNULLIsEscapeThenFCT(t *testing.T) { specBits(t, "NULL", "0111 0100") }

// Spec 1c. The parity bit in the middle is one.
func TestBroadcastCodeIsEscapeThenData(t *testing.T) {
	specBits(t, "B:05", "0111 10 10100 000")
	specBits(t, "B:83", "0111 10 11000 001")
	specBits(t, "B:a3", "0111 10 11000 101")
}

// Spec 1d, 1e, 1f; Report 2.3.2.6, 2.3.2.10.
func TestFlagsTellTheThreeCodesApart(t *testing.T) {
	o := specPlay(t, specStar(""), `
time_codes: {master: n0, every: 2us, count: 64}
interrupts: [{id: 0-31, source: n0, handler: n1, at: 300us}]`).mustPass()
	var got, want []byte
	for _, e := range o.wireSymbols("r0", "n2") {
		if s := e.Symbol(); s.Kind == spw.Broadcast {
			got = append(got, s.Byte)
		}
	}
	for value := range byte(64) {
		want = append(want, (value+1)%64)
	}
	for _, flags := range []byte{0b100, 0b101} {
		for id := range byte(32) {
			want = append(want, flags<<5|id)
		}
	}
	o.wantText("the bytes", fmt.Sprintf("% x", got), fmt.Sprintf("% x", want))
}

// Spec 1g.
func TestEscapeBeforeEscapeOrEndIsAnError(t *testing.T) {
	// After a NULL and an ESC comes each character, then the two bits that check it.
	for rest, want := range map[string]string{"0111 01": "!escape", "0101 11": "!escape", "0110 11": "!escape", "0100 01": ""} {
		if got, err := tokens.Decode(strings.ReplaceAll("01110100 0111"+rest, " ", "")); err != nil || got != want {
			t.Errorf("ESC and %s decode as %q (%v), want %q", rest, got, err, want)
		}
	}
}

// Spec 1.1, 2.2a, 2.2b, 2.2d, 2.2f, 2.3.1b.
func TestHostsTradeEachIdentifierAndItsAcknowledge(t *testing.T) {
	var interrupts, acks []string
	for id := range 32 {
		interrupts, acks = append(interrupts, fmt.Sprint("I", id)), append(acks, fmt.Sprint("A", id))
	}
	in, out := strings.Join(interrupts, " "), strings.Join(acks, " ")
	specPlay(t, specStar(""), "interrupts: [{id: 0-31, source: n0, handler: n1, at: 100us}]").mustPass().
		wantCodes("n0", spw.InterruptSent, in).wantWire("n0", "r0", in).wantCodes("n1", spw.InterruptDelivered, in).
		wantCodes("n1", spw.AckSent, out).wantWire("n1", "r0", out).wantCodes("n0", spw.AckDelivered, out)
}
