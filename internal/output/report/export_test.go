package report

import (
	"io"
	"testing"
)

// What follows is for the tests of pages that importers of this package fill.

const FourDevices = fourDevices

var AwkwardNames, TheTab = awkwardNames, theTab

func (b *tab) OpenPage(t *testing.T, write func(io.Writer) error) { t.Helper(); b.openPage(t, write) }
