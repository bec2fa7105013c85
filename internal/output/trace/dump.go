package trace

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/spwemu/spwemu/internal/spw"
)

// dump is the value change dump of IEEE 1364. Until its window opens it only
// keeps the values. Errors are left to its writer to keep.
type dump struct {
	w       io.Writer
	signals []*signal
	open    bool
	now     spw.Time
	line    []byte
}

type signal struct {
	code  string
	value string // in binary, the highest bit first
}

func (d *dump) enter(scope string) { fmt.Fprintf(d.w, "$scope module %s $end\n", identifier(scope)) }
func (d *dump) leave()             { fmt.Fprintln(d.w, "$upscope $end") }

func (d *dump) declare(name string, width int) *signal {
	// Base 36 holds none of the characters that begin a command or a time.
	s := &signal{code: strconv.FormatInt(int64(len(d.signals)), 36), value: strings.Repeat("0", width)}
	d.signals = append(d.signals, s)
	if width > 1 {
		name += fmt.Sprintf(" [%d:0]", width-1)
	}
	fmt.Fprintf(d.w, "$var wire %d %s %s $end\n", width, s.code, name)
	return s
}

// identifier writes as %xx what in a name would end it, or be read as a command,
// an index or a level of scope.
func identifier(name string) string {
	var out strings.Builder
	for _, r := range name {
		if unicode.IsSpace(r) || !unicode.IsGraphic(r) || strings.ContainsRune(`$%.[\`, r) {
			for _, b := range []byte(string(r)) {
				fmt.Fprintf(&out, "%%%02x", b)
			}
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// begin opens the window with every value as it stands.
func (d *dump) begin(at spw.Time) {
	d.open, d.now = true, at
	fmt.Fprintf(d.w, "#%d\n$dumpvars\n", int64(at))
	for _, s := range d.signals {
		d.write(s)
	}
	fmt.Fprintln(d.w, "$end")
}

func (d *dump) set(at spw.Time, s *signal, value string) {
	if value == s.value {
		return
	}
	if s.value = value; d.open {
		d.stamp(at)
		d.write(s)
	}
}

func (d *dump) stamp(at spw.Time) {
	if at > d.now {
		d.now, d.line = at, append(strconv.AppendInt(append(d.line[:0], '#'), int64(at), 10), '\n')
		_, _ = d.w.Write(d.line)
	}
}

func (d *dump) write(s *signal) {
	d.line = d.line[:0]
	if len(s.value) > 1 {
		d.line = append(append(append(d.line, 'b'), s.value...), ' ')
	} else {
		d.line = append(d.line, s.value...)
	}
	d.line = append(append(d.line, s.code...), '\n')
	_, _ = d.w.Write(d.line)
}
