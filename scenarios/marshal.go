package scenarios

import (
	"bytes"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Marshal writes the document as compact YAML that resolves to the same model.
// It adds the format, and the name that the file gave by default.
func (d *Document) Marshal() []byte {
	whole := *d
	whole.Format, whole.Name = Format, d.name()
	var out bytes.Buffer
	documentForm().block(&out, reflect.ValueOf(whole), "")
	return out.Bytes()
}

// block writes a struct one key to a line, and lists of entries one to a line.
func (f *form) block(out *bytes.Buffer, v reflect.Value, indent string) {
	for fd, value := range f.given(v) {
		switch {
		case fd.is("block"):
			fmt.Fprintf(out, "%s%s:\n", indent, fd.key)
			fd.form.block(out, value, indent+"  ")
		case fd.form.leaf == nil && value.Kind() == reflect.Slice && value.Len() > 0:
			entries := fd.form.entries(value)
			if fd.is("row") && !slices.ContainsFunc(entries, func(e string) bool { return e[0] == '{' }) {
				fmt.Fprintf(out, "%s%s: %s\n", indent, fd.key, bracket(entries))
				continue
			}
			dash := "\n" + indent + "  - "
			fmt.Fprintf(out, "%s%s:%s%s\n", indent, fd.key, dash, strings.Join(entries, dash))
		default:
			fmt.Fprintf(out, "%s%s: %s\n", indent, fd.key, fd.flow(value))
		}
	}
}

// flow writes a value on one line.
func (f *form) flow(v reflect.Value) string {
	if f.leaf != nil {
		return f.leaf.write(v)
	}
	var parts []string
	switch v.Kind() {
	case reflect.Pointer:
		return f.elem.flow(v.Elem())
	case reflect.Slice:
		return bracket(f.entries(v))
	case reflect.Map:
		for _, key := range sortedKeys(v) {
			parts = append(parts, f.index.write(key)+": "+f.elem.flow(v.MapIndex(key)))
		}
	default:
		for fd, value := range f.given(v) {
			parts = append(parts, fd.key+": "+fd.flow(value))
		}
		if fd := f.short(); fd != nil && len(parts) == 1 && strings.HasPrefix(parts[0], fd.key+": ") {
			return strings.TrimPrefix(parts[0], fd.key+": ")
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func (fd *field) flow(v reflect.Value) string {
	if fd.is("one") && v.Len() == 1 {
		return fd.form.elem.flow(v.Index(0))
	}
	return fd.form.flow(v)
}

func (f *form) entries(list reflect.Value) []string {
	entries := make([]string, list.Len())
	for i := range entries {
		entries[i] = f.elem.flow(list.Index(i))
	}
	return entries
}

func bracket(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

var (
	plainPattern   = regexp.MustCompile(`^[A-Za-z_]([A-Za-z0-9_./ >-]*[A-Za-z0-9_.])?$`)
	keywordPattern = regexp.MustCompile(`(?i)^(null|true|false|yes|no|on|off|y|n)$`)
)

// quote leaves text bare only if every YAML reader takes it for that text.
func quote(text string) string {
	if plainPattern.MatchString(text) && !keywordPattern.MatchString(text) {
		return text
	}
	return strconv.Quote(text) // each of Go's escapes is one of YAML's
}
