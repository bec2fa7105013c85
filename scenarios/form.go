package scenarios

import (
	"cmp"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/invopop/jsonschema"
)

// form is how one Go type looks in a file, as its tags say.
type form struct {
	typ    reflect.Type
	leaf   leaf    // of a value that is read and written whole
	elem   *form   // of a pointer, a slice or a map
	index  number  // of a map
	fields []field // of a struct
}

// leaf is a value that has its own notation.
type leaf interface {
	read(from *node, to reflect.Value) error
	write(reflect.Value) string
	schema() *jsonschema.Schema
}

// field is one key of a mapping.
type field struct {
	key, alias, doc string
	unless          string // a key that lets a required one be left out
	flags           []string
	mistaken        []string // keys that people write for it
	path            []int
	form            *form
}

func (fd *field) is(flag string) bool { return slices.Contains(fd.flags, flag) }

var (
	documentForm = sync.OnceValue(func() *form { return formOf(reflect.TypeFor[Document](), "") })
	optionsForm  = sync.OnceValue(func() *form { return formOf(reflect.TypeFor[Options](), "") })
	inputForm    = sync.OnceValue(func() *form { return formOf(reflect.TypeFor[Input](), "") })
	faultForm    = sync.OnceValue(func() *form { return formOf(reflect.TypeFor[Fault](), "") })
)

// formOf describes a type. The tag's limits apply to the numbers in it, or to
// the keys of a map.
func formOf(t reflect.Type, tag reflect.StructTag) *form {
	f := &form{typ: t, leaf: notations[t]}
	if n, ok := numbers[t]; ok {
		f.leaf = narrowed(n, tag)
	}
	if f.leaf != nil {
		return f
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		f.elem = formOf(t.Elem(), tag)
	case reflect.Map:
		f.index, f.elem = narrowed(numbers[t.Key()], tag), formOf(t.Elem(), "")
	case reflect.Struct:
		for _, sf := range reflect.VisibleFields(t) {
			if key, ok := sf.Tag.Lookup("key"); ok {
				parts := strings.Split(key, ",")
				f.fields = append(f.fields, field{
					key: parts[0], flags: parts[1:], alias: sf.Tag.Get("alias"), mistaken: strings.Fields(sf.Tag.Get("mistaken")), doc: sf.Tag.Get("doc"), unless: sf.Tag.Get("unless"),
					path: sf.Index, form: formOf(sf.Type, sf.Tag),
				})
			}
		}
	default:
		panic(fmt.Sprintf("scenarios: %v has no notation", t))
	}
	return f
}

func narrowed(n number, tag reflect.StructTag) number {
	for name, limit := range map[string]*int64{"min": &n.min, "max": &n.max} {
		if text, ok := tag.Lookup(name); ok {
			var err error
			if *limit, err = n.parse(text); err != nil {
				panic(err)
			}
		}
	}
	return n
}

// field finds a key, in any case.
func (f *form) field(key string) *field {
	for i := range f.fields {
		if fd := &f.fields[i]; strings.EqualFold(key, fd.key) || fd.alias != "" && strings.EqualFold(key, fd.alias) {
			return fd
		}
	}
	return nil
}

// short is the field that may stand for the whole mapping, if any.
func (f *form) short() *field {
	if len(f.fields) > 0 && f.fields[0].is("short") {
		return &f.fields[0]
	}
	return nil
}

func (f *form) keys() []string {
	var keys []string
	for _, fd := range f.fields {
		keys = append(keys, fd.key)
	}
	return slices.Compact(keys)
}

// requires reports whether a struct must have the field.
func (f *form) requires(fd *field, v reflect.Value) bool {
	return fd.is("required") && (fd.unless == "" || v.FieldByIndex(f.field(fd.unless).path).IsZero())
}

// holder is the field that takes this value of a key: its own, or the next, if
// that is for ranges.
func (f *form) holder(fd *field, value *node) *field {
	if strings.Contains(value.text, "..") {
		for i := range f.fields {
			if f.fields[i].key == fd.key && f.fields[i].is("range") {
				return &f.fields[i]
			}
		}
	}
	return fd
}

// given yields the fields of a struct that are set or required.
func (f *form) given(v reflect.Value) iter.Seq2[*field, reflect.Value] {
	return func(yield func(*field, reflect.Value) bool) {
		for i := range f.fields {
			fd := &f.fields[i]
			if value := v.FieldByIndex(fd.path); (!value.IsZero() || f.requires(fd, v)) && !yield(fd, value) {
				return
			}
		}
	}
}

func sortedKeys(m reflect.Value) []reflect.Value {
	keys := m.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return cmp.Compare(integer(a), integer(b)) })
	return keys
}
