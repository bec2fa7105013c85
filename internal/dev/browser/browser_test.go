package browser

import (
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	m.Run()
	Close()
}

func TestTheBrowserHearsErrorsAndRequests(t *testing.T) {
	b := Shared(t)
	b.Load(t, []byte(`<img src="absent.png"><script>console.error("x"); absent()</script>`))
	heard := strings.Join(b.TakeComplaints(t), "\n")
	for _, want := range []string{"request for file://", "console.error", "absent is not defined"} {
		if !strings.Contains(heard, want) {
			t.Errorf("%q is not among\n%s", want, heard)
		}
	}
}

func TestEachKindOfFlawIsSeen(t *testing.T) {
	b := Shared(t)
	b.Load(t, []byte(`<p>sound <button>sound</button></p>
<svg width="50" viewBox="0 0 100 40"><text y="20" font-size="12">shrunk</text></svg>
<svg width="50" height="30"><text y="20">beyond its picture</text></svg>
<div style="width: 40px; overflow: auto; white-space: nowrap">beyond its box</div>
<button style="position: absolute; left: 2000px">far</button> <input type="range" style="width: 40px">
<b onclick="0">for the mouse</b>`))
	flaws := strings.Join(b.Flaws(t), "\n")
	for _, want := range []string{"6.0 px: shrunk", "cut off: beyond its picture", "cut off: beyond its box", "out of view: far", "too small: INPUT", "no keyboard: for the mouse"} {
		if !strings.Contains(flaws, want) || strings.Contains(flaws, "sound") {
			t.Errorf("want %q and nothing sound among\n%s", want, flaws)
		}
	}
}
