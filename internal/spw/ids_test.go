package spw

import (
	"slices"
	"testing"
)

func TestIDSetsAndCodesHoldEveryIdentifier(t *testing.T) {
	for id := range AllIDs.All() {
		interrupt, ack := InterruptCode(id), AckCode(id)
		if interrupt.Kind() != Interrupt || ack.Kind() != Ack || interrupt.ID() != id || ack.ID() != id || Label(ack) >= Inner {
			t.Errorf("%d has the codes %#x and %#x", id, uint16(interrupt), uint16(ack))
		}
		if only := Only(id); !slices.Equal(slices.Collect(only.All()), []ID{id}) || only.Not().Has(id) || !only.Without(id).Empty() {
			t.Errorf("the set of %d is %x", id, only)
		}
	}
	a, b := IDRange(30, 70), IDRange(60, 255)
	if AllIDs.Len() != 256 || a.And(b) != IDRange(60, 70) || a.Or(b) != IDRange(30, 255) || a.Less(b) != IDRange(30, 59) {
		t.Errorf("%x and %x combine wrongly", a, b)
	}
	if a.Word() != 0xC0000000 || a.WithWord(1) != IDRange(32, 70).With(0) {
		t.Errorf("the register of %x is %#x", a, a.Word())
	}
}
