package main

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestProgressPastTheDurationSaysWhy(t *testing.T) {
	var out strings.Builder
	(&progress{out: &out}).emulated(452*spw.Millisecond, spw.Millisecond)
	if want := "100% of 1ms; finishing what is under way, now at 452ms\n"; out.String() != want {
		t.Errorf("it says %q", &out)
	}
}
