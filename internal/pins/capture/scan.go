package capture

import (
	"bytes"
	"errors"
	"io"
)

// scanner cuts text into lines or words, and counts lines whichever way they
// end. A capture has hundreds of millions of each, a few bytes long, and
// bufio.Scanner's call for each would double the time.
type scanner struct {
	r      io.Reader
	buffer []byte
	unread []byte // of buffer
	err    error  // io.EOF at the end

	line    int64 // of the last piece, from 1
	ended   int64 // lines so far
	afterCR bool
	// torn is set if the last piece ran into the end of the input.
	torn bool
}

// The bytes that end a line, and a word.
var (
	lineEnds = &[256]bool{'\n': true, '\r': true}
	wordEnds = &[256]bool{'\n': true, '\r': true, ' ': true, '\t': true, '\f': true, '\v': true}
)

func newScanner(r io.Reader) *scanner { return &scanner{r: r, buffer: make([]byte, longestLine)} }

// next is the next piece that is not empty, good until the next call. It is nil at the end.
func (s *scanner) next(ends *[256]bool) []byte {
	for length := 0; ; {
		rest := s.unread
		for length == 0 && len(rest) > 0 && ends[rest[0]] {
			if c := rest[0]; c == '\r' || c == '\n' && !s.afterCR {
				s.ended++
			}
			s.afterCR, rest = rest[0] == '\r', rest[1:]
		}
		for length < len(rest) && !ends[rest[length]] {
			length++
		}
		s.unread = rest
		if length < len(rest) || length > 0 && errors.Is(s.err, io.EOF) {
			s.line, s.afterCR, s.torn, s.unread = s.ended+1, false, length == len(rest), rest[length:]
			return rest[:length]
		}
		if s.err != nil {
			return nil
		}
		s.fill()
	}
}

func (s *scanner) fill() {
	kept := copy(s.buffer, s.unread)
	if kept == len(s.buffer) {
		s.err = errorAt(s.ended+1, "the line is longer than 1 MiB: export fewer signals, as VCD or CSV")
		return
	}
	n, err := s.r.Read(s.buffer[kept:])
	s.unread, s.err = s.buffer[:kept+n], err
}

// failure is why the input ended, unless it was at its end.
func (s *scanner) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// excerpt is the start of a user's text, for a message.
func excerpt(text []byte) string {
	const longest = 40
	if len(text) > longest {
		return string(bytes.ToValidUTF8(text[:longest], nil)) + "…"
	}
	return string(text)
}
