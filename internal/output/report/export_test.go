package report

import (
	"io"
	"testing"
)

// What follows is for the tests of pages that importers of this package fill.

const FourDevices = fourDevices

var AwkwardNames, TheTab = awkwardNames, theTab

func (b *tab) OpenPage(t *testing.T, write func(io.Writer) error) { t.Helper(); b.openPage(t, write) }
func (b *tab) Expect(t *testing.T, selector, want string)         { t.Helper(); b.expect(t, selector, want) }
func (b *tab) Click(t *testing.T, selector string)                { t.Helper(); b.click(t, selector) }
func (b *tab) Photograph(t *testing.T, name string)               { t.Helper(); b.photograph(t, name) }
func (b *tab) Texts(t *testing.T, selector string) []string       { t.Helper(); return b.texts(t, selector) }

func (b *tab) Mentions(t *testing.T, selector string, words ...string) {
	t.Helper()
	b.mentions(t, selector, words...)
}
