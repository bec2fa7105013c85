// Package tokens turns lines of tokens into lines of bits and back, with the
// encoder and the decoder that ports use. It imports port and the vocabulary.
//
// It is the emulator's inside and not for import.
package tokens

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// LongestLine is the most bytes on a line.
const LongestLine = 64 << 20

// Encode gives the bits of a line of tokens, from the parity of a fresh link.
func Encode(line string) (string, error) {
	var encoder port.Encoder
	var out strings.Builder
	var bits []port.Bit
	for token := range strings.FieldsSeq(line) {
		s, ok := parse(token)
		if !ok {
			return "", fmt.Errorf("%.20q is no token: use NULL, FCT, EOP, EEP, D:xx or B:xx, with xx in hex", token)
		}
		bits = encoder.Append(bits[:0], s)
		for _, b := range bits {
			out.WriteByte('0' + byte(b))
		}
	}
	return out.String(), nil
}

func parse(token string) (spw.Symbol, bool) {
	name, digits, _ := strings.Cut(strings.ToUpper(token), ":")
	value, err := strconv.ParseUint(strings.TrimPrefix(digits, "0X"), 16, 8)
	switch name {
	case "D":
		return spw.Symbol{Kind: spw.Data, Byte: byte(value)}, err == nil
	case "B":
		return spw.Code(value).Symbol(), err == nil
	}
	for _, kind := range []spw.SymbolKind{spw.NULL, spw.FCT, spw.EOP, spw.EEP} {
		if s := (spw.Symbol{Kind: kind}); strings.EqualFold(token, s.String()) {
			return s, true
		}
	}
	return spw.Symbol{}, false
}

// Decode gives the tokens that a receiver takes from a line of bits. It leaves
// NULLs out, and stops at the first error.
func Decode(line string) (string, error) {
	decoded, err := DecodeOrWarn(line)
	if errors.Is(err, errNoFirstNULL) {
		return "", nil
	}
	return decoded, err
}

// errNoFirstNULL is a warning to Filter.
var errNoFirstNULL = errors.New("the line has no first NULL, 011101000, and a receiver takes nothing before one: begin it with a NULL")

// DecodeOrWarn is Decode for Filter, which says why a line of bits gave nothing.
func DecodeOrWarn(line string) (string, error) {
	for _, r := range line {
		if r != '0' && r != '1' && !unicode.IsSpace(r) {
			return "", fmt.Errorf("%q is no bit: use 0 and 1", r)
		}
	}
	var decoder port.Decoder
	var out []string
	for _, r := range line {
		if unicode.IsSpace(r) {
			continue
		}
		s, ok, err := decoder.Push(port.Bit(r - '0'))
		if err != spw.NoError {
			out = append(out, "!"+err.String())
			break
		}
		if ok && s.Kind != spw.NULL {
			out = append(out, s.String())
		}
	}
	if out == nil && !decoder.Locked() && strings.TrimSpace(line) != "" {
		return "", errNoFirstNULL
	}
	return strings.Join(out, " "), nil
}

// Filter converts each line of standard input into one line of output.
func Filter(in io.Reader, out, warnings io.Writer, convert func(string) (string, error)) error {
	lines := bufio.NewScanner(transform.NewReader(in, utf.BOMOverride(transform.Nop)))
	lines.Buffer(nil, LongestLine)
	n := 1
	for ; lines.Scan(); n++ {
		converted, err := convert(lines.Text())
		if errors.Is(err, errNoFirstNULL) {
			fmt.Fprintf(warnings, "stdin:%d: warning: %v\n", n, err)
		} else if err != nil {
			return fmt.Errorf("stdin:%d: %w", n, err)
		}
		if _, err := fmt.Fprintln(out, converted); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("stdin:%d: the line is past the limit of %d MiB: split the stream at a NULL", n, LongestLine>>20)
	}
	return lines.Err()
}
