package capture

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// csvReader reads a row for each sample, or for each change.
type csvReader struct {
	*scanner
	csvHeader
	out        *samples
	signals    []int   // their columns
	timeColumn int     // -1 if the rows are counted
	unit       float64 // of either, in picoseconds
	columns    int     // that a row must have
	// guessing is set if the sample rate is not known. The shortest step between
	// two rows is then the most that its period can be.
	guessing bool

	rows     int64
	cells    [][]byte
	previous []byte // row, if they are counted
	sample   Sample
}

func readCSV(r io.Reader, o Options, out *samples) error {
	c := csvReader{scanner: newScanner(r), out: out}
	row, err := c.read(c.scanner, o.Signals)
	if err == nil {
		err = c.chooseColumns(o)
	}
	if err != nil {
		return err
	}
	for ; row != nil; row = c.next(lineEnds) {
		if err := c.readRow(row); err != nil && !c.isAside(row) {
			if !c.torn || c.rows == 0 {
				return err
			}
			out.extent.Torn = true
		}
	}
	if c.timeColumn < 0 && c.rows > 0 {
		out.extent.To, _ = scaled(float64(c.rows-1), c.unit)
	}
	return c.failure()
}

func (c *csvReader) chooseColumns(o Options) (err error) {
	if c.headings == nil {
		return errorAt(c.scanner.line, "the columns have no names: add a line above this one, such as: Time [s],data,strobe")
	}
	if c.signals, err = columnsOf(c.headings, o.Signals).sources(c.csvHeader.line); err != nil {
		return err
	}
	if c.timeColumn, c.unit, err = c.clock(o, c.signals); err != nil {
		return err
	}
	c.columns = max(c.timeColumn, slices.Max(c.signals)) + 1
	if rate := cmp.Or(o.SampleRate, c.sampleRate); rate != 0 {
		c.sample.Resolution = rate.resolution()
	} else {
		c.sample.Resolution, c.guessing = coarsest, true
	}
	return nil
}

// isAside reports whether a line among the rows is none: a comment, or the headings again.
func (c *csvReader) isAside(row []byte) bool {
	return aside.Match(row) || slices.Equal(cellTexts(row, c.delimiter), c.headings)
}

func (c *csvReader) readRow(row []byte) error {
	if c.timeColumn < 0 && bytes.Equal(row, c.previous) {
		c.rows++
		return nil
	}
	line, next := c.scanner.line, c.sample
	if c.cells = splitCells(c.cells[:0], row, c.delimiter, c.columns); len(c.cells) < c.columns {
		return errorAt(line, "the row %q ends before the column %q: give each row a cell in every column", excerpt(row), c.headings[c.columns-1])
	}
	for i, column := range c.signals {
		if next.Levels[i] = cellLevel(c.cells[column]); next.Levels[i] == notALevel {
			return errorAt(line, "%q in the column %q is not a level: export digital channels, as 0 and 1", excerpt(c.cells[column]), c.headings[column])
		}
	}
	var err error
	if next.At, err = c.timeOf(row); err != nil {
		return err
	}
	switch step := next.At - c.sample.At; {
	case c.rows == 0:
	case step < 0:
		return errorAt(line, "the time goes back from %s to %s: give one capture, with its rows in order of time", c.sample.At, next.At)
	case step == 0 && next.Levels != c.sample.Levels:
		return errorAt(line, "the levels change, and the time is still %s: export the times with more digits, or every sample with no time column", next.At)
	case step > 0 && c.guessing:
		next.Resolution = min(next.Resolution, step)
	}
	c.rows++
	c.sample = next
	c.out.add(next)
	return nil
}

func (c *csvReader) timeOf(row []byte) (spw.Time, error) {
	if c.timeColumn < 0 {
		c.previous = append(c.previous[:0], row...)
		if at, ok := scaled(float64(c.rows), c.unit); ok {
			return at, nil
		}
		return 0, errorAt(c.scanner.line, "the rows come to more than 10 days: check the sample rate")
	}
	cell := c.cells[c.timeColumn]
	if at, ok := cellTime(cell, c.unit, c.delimiter != ','); ok {
		return at, nil
	}
	return 0, errorAt(c.scanner.line, "%q in the column %q is not a time: export plain numbers, counted from the capture's start or trigger", excerpt(cell), c.headings[c.timeColumn])
}
