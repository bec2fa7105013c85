package capture

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

// delimiterOf is the first of the delimiters that a line has.
func delimiterOf(line []byte) byte {
	for _, delimiter := range []byte(delimiters) {
		if len(splitCells(nil, line, delimiter, 2)) == 2 {
			return delimiter
		}
	}
	return ','
}

// splitCells appends the first cells of a row to dst, without their quotes and
// padding. It does not use encoding/csv, which makes a string of every row.
func splitCells(dst [][]byte, row []byte, delimiter byte, most int) [][]byte {
	start, quoted := 0, false
	for i := 0; i <= len(row) && len(dst) < most; i++ {
		switch {
		case i == len(row) || row[i] == delimiter && !quoted:
			if delimiter != ' ' || i > start {
				dst = append(dst, trimCell(row[start:i]))
			}
			start = i + 1
		case row[i] == '"':
			quoted = !quoted
		}
	}
	return dst
}

func trimCell(cell []byte) []byte {
	if n := len(cell); n == 0 || cell[0]-'0' <= 9 && cell[n-1]-'0' <= 9 {
		return cell
	}
	return bytes.Trim(cell, "\" \t'\u00a0")
}

// cellTexts is all the cells of a row, but for empty ones at its end.
func cellTexts(row []byte, delimiter byte) (texts []string) {
	for _, cell := range splitCells(nil, bytes.TrimRight(row, delimiters), delimiter, math.MaxInt) {
		texts = append(texts, string(cell))
	}
	return texts
}

// cellLevel reads a level, also as a spreadsheet rewrites one.
func cellLevel(cell []byte) monitor.Level {
	if len(cell) == 1 {
		return levelOf[cell[0]]
	}
	word := strings.ToLower(string(cell))
	switch number, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64); {
	case word == "false" || word == "low" || err == nil && number == 0:
		return monitor.Low
	case word == "true" || word == "high" || err == nil && number == 1:
		return monitor.High
	default:
		return notALevel
	}
}

// cellTime reads a number of units, each so many picoseconds long.
func cellTime(cell []byte, unit float64, decimalComma bool) (t spw.Time, ok bool) {
	number, ok := plainDecimal(cell)
	if !ok {
		text := strings.Replace(string(cell), "−", "-", 1)
		if decimalComma {
			text = strings.Replace(text, ",", ".", 1)
		}
		var err error
		if number, err = strconv.ParseFloat(text, 64); err != nil {
			return 0, false
		}
	}
	return scaled(number, unit)
}

func scaled(number, unit float64) (t spw.Time, ok bool) {
	ps := math.Round(number * unit)
	return spw.Time(ps), math.Abs(ps) <= float64(furthest)
}

// plainDecimal is a quicker ParseFloat for digits and a point.
func plainDecimal(cell []byte) (number float64, ok bool) {
	const mostDigits = 18
	var digits int64
	point := -1
	for i, c := range cell {
		switch {
		case c-'0' <= 9:
			digits = digits*10 + int64(c-'0')
		case c == '.' && point < 0 && len(cell) > 1:
			point = i
		default:
			return 0, false
		}
	}
	if number = float64(digits); point >= 0 {
		number /= math.Pow10(len(cell) - 1 - point)
	}
	return number, len(cell) > 0 && len(cell) <= mostDigits
}
