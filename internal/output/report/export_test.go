package report

import (
	"io"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
)

// What follows is for the tests of pages that importers of this package fill.

const FourDevices, Eventful = fourDevices, eventful

type Column = column

var (
	AwkwardNames, TheTab, Builtin = awkwardNames, theTab, builtin
	RowsOf, Counted, Named        = rowsOf, counted, named
)

func (b *tab) OpenPage(t *testing.T, write func(io.Writer) error) { t.Helper(); b.openPage(t, write) }
func (b *tab) OpenRun(t *testing.T, sc *model.Scenario)           { t.Helper(); b.openRun(t, sc) }

func (b *tab) EqualsJSON(t *testing.T, table string, rows []any, columns map[string]column) {
	t.Helper()
	b.equalsJSON(t, table, rows, columns)
}
