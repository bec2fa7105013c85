// Package capture reads the levels of a few signals from what a logic analyser
// or a simulator saved, as VCD or CSV, in one pass and in flat memory. It
// imports the monitor for its levels, text and the vocabulary.
//
// It is the emulator's inside and not for import.
package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// MostSignals is the data and strobe of two wires.
	MostSignals = 4
	// longestLine bounds a row of CSV, and a word of VCD.
	longestLine = 1 << 20
	// furthest bounds times, so that their differences do not overflow.
	furthest = 10 * spw.Day
	// coarsest is the longest sample period that shows every bit at the start
	// rate. Times on a coarser grid are taken for a simulator's exact ones.
	coarsest = 50 * spw.Nanosecond
)

// Options says what to read.
type Options struct {
	Signals []string // at most MostSignals
	// SampleRate and TimeUnit stand in for what the file leaves out; 0 if not given.
	SampleRate Frequency
	TimeUnit   spw.Time
}

// Sample is the signals' levels from a time on, in the order of Options.Signals.
type Sample struct {
	At     spw.Time
	Levels [MostSignals]monitor.Level
	// Resolution is how far the time between two edges may be off, by what has been read.
	Resolution spw.Time
	// Paused says that recording stopped here, so Levels means nothing.
	Paused bool
}

// Extent is what a capture covered.
type Extent struct {
	From, To spw.Time
	// Torn is set if the file ends in the middle of a line, which was left out.
	Torn bool
}

// Error is a fault in a capture. Line is 0 if it is not that of one line.
type Error struct {
	Line    int64
	Message string
}

func (e *Error) Error() string { return e.Message }

func errorAt(line int64, format string, args ...any) error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

// Read gives take the first levels, and then each change, in order of time. It
// tells the format by the content, which may be compressed by gzip.
func Read(r io.Reader, o Options, take func(Sample)) (Extent, error) {
	text, err := decode(r)
	if err != nil {
		return Extent{}, err
	}
	out := &samples{take: take}
	head, err := text.Peek(text.Size())
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case len(bytes.TrimSpace(head)) == 0:
		err = errorAt(0, "it is empty: give a capture as VCD or CSV")
	case bytes.IndexByte(head, 0) >= 0:
		err = errorAt(0, "it is not text: export the capture as VCD or CSV (sigrok-cli -i FILE -O vcd, or fst2vcd FILE)")
	case vcdStart.Match(head):
		err = readVCD(text, o, out)
	default:
		err = readCSV(text, o, out)
	}
	return out.extent, err
}

// decode undoes gzip and UTF-16, and drops a byte order mark.
func decode(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReader(r)
	if head, _ := in.Peek(2); string(head) == "\x1f\x8b" {
		plain, err := gzip.NewReader(in)
		if err != nil {
			return nil, err
		}
		in = bufio.NewReader(plain)
	}
	switch head, _ := in.Peek(3); { // the next read repeats an error
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = in.Discard(3)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")):
		in = bufio.NewReader(unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Reader(in))
	}
	return in, nil
}

// samples passes on those that differ from the one before.
type samples struct {
	take   func(Sample)
	last   Sample
	any    bool
	extent Extent
}

func (s *samples) add(next Sample) {
	if s.extent.To = next.At; s.any && next.Levels == s.last.Levels && next.Paused == s.last.Paused {
		return
	}
	if !s.any {
		s.any, s.extent.From = true, next.At
	}
	s.last = next
	s.take(next)
}

// notALevel is what levelOf holds for a character that is none.
const notALevel monitor.Level = 0xFF

// levelOf reads the values of Verilog and of VHDL's std_logic.
var levelOf = func() (table [256]monitor.Level) {
	for i := range table {
		table[i] = notALevel
	}
	for level, characters := range [...]string{monitor.Low: "0lL", monitor.High: "1hH", monitor.Unknown: "xXzZuUwW-"} {
		for _, c := range []byte(characters) {
			table[c] = monitor.Level(level)
		}
	}
	return table
}()
