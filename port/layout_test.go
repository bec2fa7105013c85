package port

import (
	"testing"
	"unsafe"
)

// Go puts a word of its own before a Port. One of 889 to 1016 bytes takes 1024, and
// then the hot lines of all ports fall into the same quarter of a cache's sets.
func TestAPortFitsTheCache(t *testing.T) {
	const header, pair = 8, 128 // of cache lines
	var p Port
	if unsafe.Sizeof(uintptr(0)) != header {
		t.Skip("the layout is made for 64 bits")
	}
	if size := header + unsafe.Sizeof(p); size > 7*pair && size <= 8*pair {
		t.Errorf("a port takes %d bytes: move something that is seldom read behind a pointer", size)
	}
	if in := header + unsafe.Offsetof(p.line) + unsafe.Offsetof(p.line.next); in > pair {
		t.Errorf("a code on its way in reads up to byte %d", in)
	}
	from, to := header+unsafe.Offsetof(p.tx), header+unsafe.Offsetof(p.wiring)+unsafe.Offsetof(p.wiring.Log)
	if from/pair != (to-1)/pair {
		t.Errorf("a code on its way out reads from byte %d to %d", from, to)
	}
}
