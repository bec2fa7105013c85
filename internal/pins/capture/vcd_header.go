package capture

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// longestName bounds a signal's name with its scopes, and what is kept of a section.
const longestName = 4096

var (
	vcdStart   = regexp.MustCompile(`(?m)(^|\r)\s*\$(date|version|comment|timescale|scope|var)\s`)
	timescale  = regexp.MustCompile(`^([1-9][0-9]{0,8})(?:\.0*)?([a-z]+)$`)
	vectorName = regexp.MustCompile(`^(.+)\[(-?[0-9]{1,9}):(-?[0-9]{1,9})\]$`)
	bitName    = regexp.MustCompile(`\[(-?[0-9]{1,9})\]$`)
	sigrokRate = regexp.MustCompile(`^Acquisition with .* at (.*)$`)
)

// vcdBit is one bit of a variable.
type vcdBit struct {
	code      string
	fromRight int
}

// vcdHeader is the declarations of a value change dump (IEEE 1364, 18.2.3).
type vcdHeader struct {
	chooser[vcdBit]
	scope      string // with a dot after each
	outer      []int  // its lengths before
	unit       float64
	sampleRate Frequency
}

func (h *vcdHeader) read(s *scanner) error {
	for word := s.next(wordEnds); word != nil; word = s.next(wordEnds) {
		if word[0] != '$' {
			continue // sigrok-cli prints notes of its own first
		}
		keyword, line := string(word), s.line
		words, closed := section(s)
		switch {
		case !closed:
			return cmp.Or(s.failure(), errorAt(line, "%q has no $end: the file is cut short, so save it again", excerpt([]byte(keyword))))
		case keyword == "$enddefinitions":
			return nil
		}
		if trouble := h.declare(keyword, words); trouble != "" {
			return errorAt(line, "%s", trouble)
		}
	}
	return cmp.Or(s.failure(), errorAt(s.line, "the file ends before $enddefinitions: it is cut short, so save it again"))
}

// section reads up to an $end, and gives the first words.
func section(s *scanner) (words []string, closed bool) {
	length := 0
	for word := s.next(wordEnds); word != nil; word = s.next(wordEnds) {
		if bytes.Equal(word, []byte("$end")) {
			return words, true
		}
		if length += len(word); length <= longestName {
			words = append(words, string(word))
		}
	}
	return nil, false
}

func (h *vcdHeader) declare(keyword string, words []string) (trouble string) {
	switch keyword {
	case "$timescale":
		m := timescale.FindStringSubmatch(strings.ToLower(strings.Join(words, "")))
		if m == nil || picoseconds[m[2]] == 0 {
			return fmt.Sprintf("%q is not a timescale: write one such as 1ns or 10ps", excerpt([]byte(strings.Join(words, " "))))
		}
		number, _ := strconv.Atoi(m[1]) // it is digits
		h.unit = float64(number) * picoseconds[m[2]]
	case "$comment":
		if m := sigrokRate.FindStringSubmatch(strings.Join(words, " ")); m != nil {
			h.sampleRate, _ = ParseFrequency(m[1]) // without it, the timescale serves
		}
	case "$scope":
		h.outer = append(h.outer, len(h.scope))
		if h.scope += strings.Join(words[min(1, len(words)):], " ") + "."; len(h.scope) > longestName {
			return "the scopes' names come to more than 4096 characters: dump the signals from nearer the top"
		}
	case "$upscope":
		if last := len(h.outer) - 1; last >= 0 {
			h.scope, h.outer = h.scope[:h.outer[last]], h.outer[:last]
		}
	case "$var":
		return h.variable(words)
	}
	return ""
}

// variable takes a type, a width, a code, a name and perhaps a range.
func (h *vcdHeader) variable(words []string) (trouble string) {
	const usage = "a $var needs a type, a width, a code and a name, as in: $var wire 1 ! data $end"
	if len(words) < 4 {
		return usage
	}
	width, err := strconv.Atoi(words[1])
	if err != nil {
		return usage
	}
	if width < 1 || words[0] == "real" || words[0] == "string" {
		return ""
	}
	code, name := words[2], h.scope+strings.ReplaceAll(strings.Join(words[3:], " "), " [", "[")
	left, right := width-1, 0
	if m := vectorName.FindStringSubmatch(name); m != nil {
		name = m[1]
		left, _ = strconv.Atoi(m[2]) // they are digits
		right, _ = strconv.Atoi(m[3])
	}
	if width == 1 {
		h.offer(name, vcdBit{code, 0})
		h.list(name)
	} else {
		h.list(fmt.Sprintf("%s[%d] to [%d]", name, left, right))
	}
	for _, typed := range h.wanted {
		if m := bitName.FindStringSubmatch(typed); m != nil {
			if index, _ := strconv.Atoi(m[1]); min(left, right) <= index && index <= max(left, right) {
				h.offer(name+m[0], vcdBit{code, max(index-right, right-index)})
			}
		}
	}
	return ""
}
