package scenarios

import "strings"

// longList is a list that takes more than one piece, by offsets in its text.
type longList struct {
	start int   // its first dash, or its bracket
	cuts  []int // before each later piece: the start of a line, or a comma
	end   int
}

// listFinder guesses at the outermost long lists of one notation, in order.
type listFinder func(text string, size int) []longList

// listSearch is the lists that are open, the innermost last, and those found.
type listSearch struct {
	size  int
	open  []openList
	found []longList
}

type openList struct {
	longList
	indent int
}

// next notes that the innermost list has another item.
func (s *listSearch) next(at int) {
	l := &s.open[len(s.open)-1]
	last := l.start
	if len(l.cuts) > 0 {
		last = l.cuts[len(l.cuts)-1]
	}
	if at-last >= s.size {
		l.cuts = append(l.cuts, at)
	}
}

func (s *listSearch) close(at int) {
	l := s.open[len(s.open)-1].longList
	if s.open, l.end = s.open[:len(s.open)-1], at; len(l.cuts) == 0 {
		return
	}
	for len(s.found) > 0 && s.found[len(s.found)-1].start > l.start {
		s.found = s.found[:len(s.found)-1]
	}
	s.found = append(s.found, l)
}

func dashedLists(text string, size int) []longList {
	s, at := listSearch{size: size}, 0
	for line := range strings.Lines(text) {
		rest := strings.TrimLeft(line, " ")
		indent, dash := len(line)-len(rest), strings.HasPrefix(rest, "- ") || rest == "-\n"
		if rest != "" && rest[0] != '\n' && rest[0] != '#' {
			for n := len(s.open); n > 0 && (indent < s.open[n-1].indent || indent == s.open[n-1].indent && !dash); n-- {
				s.close(at)
			}
		}
		switch n := len(s.open); {
		case !dash:
		case n > 0 && indent == s.open[n-1].indent:
			s.next(at)
		default:
			s.open = append(s.open, openList{longList{start: at + indent}, indent})
		}
		at += len(line)
	}
	for len(s.open) > 0 {
		s.close(len(text))
	}
	return s.found
}

func bracketedLists(text string, size int) []longList {
	s := listSearch{size: size}
	for at := 0; at < len(text) && len(s.open) <= maxDepth; at++ {
		before := byte('\n')
		if at > 0 {
			before = text[at-1]
		}
		switch c := text[at]; {
		case c == '[' || c == '{':
			s.open = append(s.open, openList{longList: longList{start: at}})
		case (c == ']' || c == '}') && len(s.open) > 0:
			s.close(at)
		case c == ',' && len(s.open) > 0 && text[s.open[len(s.open)-1].start] == '[':
			s.next(at)
		case c == '#' && (before == ' ' || before == '\n'):
			at = skipTo(text, at, '\n')
		case (c == '"' || c == '\'') && strings.IndexByte(" \n[{,:'", before) >= 0:
			at = skipTo(text, at, c)
		}
	}
	return s.found
}

// skipTo finds the end of a comment or of a text in quotes.
func skipTo(text string, at int, end byte) int {
	for at++; at < len(text) && text[at] != end; at++ {
		if text[at] == '\\' && end == '"' {
			at++
		}
	}
	return at
}
