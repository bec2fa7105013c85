// Package sheet writes CSV in which text stays text when a spreadsheet opens it.
// It imports only text.
//
// It is the emulator's inside and not for import.
package sheet

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"

	"github.com/spwemu/spwemu/internal/text"
)

// Cell is ready to be written. Its zero value is an empty cell.
type Cell struct{ written string }

const month = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?`

var (
	// misread is text that a spreadsheet would take for a formula, an error, a
	// truth value, a number, a date or a time. An apostrophe is among them, so
	// that taking one off always gives the text back.
	misread = regexp.MustCompile(`(?i)^[\s\pZ]*([=+\-@'#＝＋－＠]|(true|false|[$€£(.,]*\d[\d\s.,:/%e+\-)]*([ap]m)?|(\d+[ ./-]*)?` + month + `[ ./-]*\d[\d ,./-]*|\d+[ ./-]*` + month + `)\s*$)`)
	// Where the list separator is a semicolon, one starts a new cell.
	formulaInside = regexp.MustCompile(`;([\s"]*[=+\-@])`)
	// exact is a number that a spreadsheet shows as it is written.
	exact = regexp.MustCompile(`^(0|[1-9]\d{0,10})(\.\d{0,3}[1-9])?$`)
)

// Text is a cell of text. CSV has no types, so text that would be misread gets an
// apostrophe in front.
func Text(s string) Cell {
	s = formulaInside.ReplaceAllString(text.Plain(s), ";'$1")
	if misread.MatchString(s) {
		s = "'" + s
	}
	return Cell{s}
}

// Value is a cell for what a user typed: a number if it would stay as typed, or else text.
func Value(s string) Cell {
	if exact.MatchString(s) {
		return Cell{s}
	}
	return Text(s)
}

// Number is a cell to calculate with.
func Number[N ~int | ~int64 | ~float64](n N) Cell {
	return Cell{strconv.FormatFloat(float64(n), 'f', -1, 64)}
}

// Writer writes rows under a heading.
type Writer struct{ out *csv.Writer }

// New writes the heading.
func New(w io.Writer, columns ...string) *Writer {
	sheet := &Writer{csv.NewWriter(w)}
	heading := make([]Cell, len(columns))
	for i, name := range columns {
		heading[i] = Text(name)
	}
	sheet.Add(heading...)
	return sheet
}

// Add writes a row.
func (w *Writer) Add(cells ...Cell) {
	record := make([]string, len(cells))
	for i, cell := range cells {
		record[i] = cell.written
	}
	_ = w.out.Write(record) // Finish reports it
}

// Finish writes what is left, and gives the first error.
func (w *Writer) Finish() error {
	w.out.Flush()
	return w.out.Error()
}
