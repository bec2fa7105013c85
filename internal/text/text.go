// Package text lays results out for a terminal. It imports nothing of the project.
//
// It is the emulator's inside and not for import.
package text

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Plain spells out control characters, so that a user's text cannot steer the
// terminal that shows it.
func Plain(s string) string {
	s = strings.ToValidUTF8(s, "\ufffd") // a file name need not be
	if !strings.ContainsFunc(s, steers) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if steers(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func steers(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// Table is rows of cells in columns, by the width that each takes on a screen.
type Table struct {
	Indent string
	// Align has an 'l' or an 'r' for each column; further ones go left.
	Align string
	rows  [][]string
}

// Add adds a row.
func (t *Table) Add(cells ...string) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = Plain(cell)
	}
	t.rows = append(t.rows, row)
}

// Print writes the table.
func (t *Table) Print(w io.Writer) {
	var widths []int
	for _, row := range t.rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	for _, row := range t.rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if cells[i] = cell + padding; i < len(t.Align) && t.Align[i] == 'r' {
				cells[i] = padding + cell
			}
		}
		fmt.Fprintln(w, strings.TrimRight(t.Indent+strings.Join(cells, "  "), " "))
	}
}

// Count writes a number with its noun, which takes an s unless there is one.
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
