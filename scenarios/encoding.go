package scenarios

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// plainText undoes what editors do to a file, and keeps its lines in place.
func plainText(data []byte) (string, error) {
	text := strings.TrimRight(editorMarks.Replace(toUTF8(data)), "\x1a")
	if i := strings.IndexFunc(text, isUnreadable); i >= 0 {
		r, _ := utf8.DecodeRuneInString(text[i:])
		before := text[:i]
		return "", &Error{
			Line:    strings.Count(before, "\n") + 1,
			Column:  utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1,
			Message: fmt.Sprintf("the control character %U is not text: remove it, or save the file as plain UTF-8", r),
		}
	}
	if json.Valid([]byte(text)) {
		return jsonAsYAML(text), nil
	}
	return evenTabs(text), nil
}

var editorMarks = strings.NewReplacer(
	"\r\n", "\n", "\r", "\n", "\f", " ",
	"\u00a0", " ", "\u2007", " ", "\u2009", " ", "\u202f", " ", "\u3000", " ",
	"\ufeff", "", "\u200b", "",
)

func isUnreadable(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' && r != '\u0085' || r == 0xfffe || r == 0xffff
}

// toUTF8 takes a byte that is not part of UTF-8 for Windows-1252, which holds
// Latin-1. Byte by byte, since a file may have been through two editors.
func toUTF8(data []byte) string {
	if wide := wideEncoding(data); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// wideEncoding knows UTF-16 and UTF-32 by their byte order mark, or by the
// zeros of a first character that is ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case len(data) < 4:
		return nil
	case data[0] == 0 && data[1] == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case data[2] == 0 && data[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case data[0] == 0 || bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM)
	case data[1] == 0 || bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return xunicode.UTF16(xunicode.LittleEndian, xunicode.IgnoreBOM)
	}
	return nil
}

var jsonEscape = regexp.MustCompile(`\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\.`)

// jsonAsYAML respells the little of JSON that the YAML parser refuses: tabs at
// the outermost level, escaped slashes, and surrogate pairs.
func jsonAsYAML(text string) string {
	return jsonEscape.ReplaceAllStringFunc(strings.ReplaceAll(text, "\t", " "), func(escape string) string {
		switch {
		case escape == `\/`:
			return "/"
		case len(escape) < len(`\ud83d\ude80`):
			return escape
		}
		high, _ := strconv.ParseUint(escape[2:6], 16, 16) // the JSON is valid
		low, _ := strconv.ParseUint(escape[8:], 16, 16)
		return fmt.Sprintf(`\U%08x`, utf16.DecodeRune(rune(high), rune(low)))
	})
}

// evenTabs respells the YAML 1.2 that the parser refuses: its directive, and
// tabs that indent nothing.
func evenTabs(text string) string {
	var even strings.Builder
	for line := range strings.Lines(text) {
		rest := strings.TrimLeft(line, " \t")
		indent := line[:len(line)-len(rest)]
		switch {
		case strings.HasPrefix(line, "%YAML 1.2"):
			rest = strings.Replace(rest, "1.2", "1.1", 1)
		case rest == "" || rest[0] == '\n' || rest[0] == '#':
			indent = strings.ReplaceAll(indent, "\t", " ")
		case strings.HasPrefix(rest, "-\t"), strings.HasPrefix(rest, "- \t"):
			item := strings.TrimLeft(rest[1:], " \t")
			rest = "-" + strings.Repeat(" ", len(rest)-len(item)-1) + item
		}
		even.WriteString(indent)
		even.WriteString(rest)
	}
	return even.String()
}
