package port_test

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

var null = spw.Symbol{Kind: spw.NULL}

func encoded(symbols []spw.Symbol) (bits []port.Bit) {
	var e port.Encoder
	for _, s := range symbols {
		bits = e.Append(bits, s)
	}
	return bits
}

// decoded is the symbols up to the first error, and the bit that gave the last of them.
func decoded(bits []port.Bit) (symbols []spw.Symbol, last int, err spw.LinkError) {
	var d port.Decoder
	for i, b := range bits {
		s, ok, err := d.Push(b)
		if err != spw.NoError {
			return symbols, last, err
		}
		if ok {
			symbols, last = append(symbols, s), i
		}
	}
	return symbols, last, spw.NoError
}

// Whatever comes in, the decoder accepts only what a transmitter would send in just those bits.
func FuzzDecoderAcceptsOnlyTrueBits(f *testing.F) {
	f.Add([]byte{0x74, 0x74, 0x47, 0xb0, 0x7d, 0x1d})
	f.Add([]byte{0xff, 0x03, 0xa3, 0xa2, 0x22})
	f.Add([]byte{0x74, 0x77, 0x74})
	f.Fuzz(func(t *testing.T, data []byte) {
		var bits []port.Bit
		for i := range 8 * len(data) {
			bits = append(bits, port.Bit(data[i/8]>>(7-i%8)&1))
		}
		symbols, last, _ := decoded(bits)
		if len(symbols) < 2 {
			return
		}
		want, end := encoded(symbols), last-1 // less the P and flag that checked the last symbol
		if got := bits[max(0, end-len(want)):end]; symbols[0] != null || !slices.Equal(got, want) {
			t.Errorf("took %v from %v", symbols, got)
		}
	})
}

func FuzzOneFlipNeverForgesASymbol(f *testing.F) {
	for flip := range uint16(60) {
		f.Add([]byte{1, 0, 5, 0x83, 4, 0x55, 2, 0, 0, 0, 4, 1, 3, 0}, flip)
	}
	f.Fuzz(func(t *testing.T, data []byte, flip uint16) {
		sent := []spw.Symbol{null, null}
		for ; len(data) >= 2; data = data[2:] {
			s := spw.Symbol{Kind: spw.SymbolKind(data[0] % 6)}
			if s.Kind == spw.Data || s.Kind == spw.Broadcast {
				s.Byte = data[1]
			}
			sent = append(sent, s)
		}
		bits := encoded(append(slices.Clip(sent), null, null))
		if got, _, err := decoded(bits); err != spw.NoError || !slices.Equal(got, append(slices.Clip(sent), null)) {
			t.Fatalf("%v comes back as %v, with the error %s", sent, got, err)
		}
		const firstNULL = 9
		at := firstNULL + int(flip)%(len(encoded(sent))-firstNULL)
		bits[at] ^= 1
		if got, _, err := decoded(bits); err == spw.NoError || len(got) > len(sent) || !slices.Equal(got, sent[:len(got)]) {
			t.Errorf("%v with bit %d flipped comes back as %v, with the error %s", sent, at, got, err)
		}
	})
}
