package scenarios

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

func (f *form) unknownKey(name, value *node, parent string) error {
	advice := suggest(name.text, f.keys(), "the keys are "+strings.Join(f.keys(), ", "))
	meant := slices.IndexFunc(f.fields, func(fd field) bool { return slices.Contains(fd.mistaken, strings.ToLower(name.text)) })
	before, _, hasColon := strings.Cut(name.text, ":")
	switch home := f.home(name.text, value); {
	case meant >= 0:
		advice = fmt.Sprintf(" (did you mean %q?)", f.fields[meant].key)
	case hasColon && f.field(before) != nil:
		advice = ": put a space after the colon"
	case home != "":
		advice = ": it belongs under " + home + ", so move it or check its indentation"
	}
	return place{name}.errorf("%s: unknown key %s%s", parent, show(name.text), advice)
}

// home is where a key belongs that was indented wrongly. That can carry a whole
// section anywhere, but a single value only between the top level and a section:
// in an entry of a list, a word such as rate or duration means something else.
func (f *form) home(key string, value *node) string {
	var homes []string
	isSection := f.typ == documentForm().typ || slices.ContainsFunc(documentForm().fields, func(fd field) bool { return fd.section().typ == f.typ })
	consider := func(name string, section *form) {
		fd := section.field(key)
		if fd == nil || !isSection && !fd.holdsEntries() {
			return
		}
		if isNull(value) || fd.form.decode(value, reflect.New(fd.form.typ).Elem(), key) == nil {
			homes = append(homes, name)
		}
	}
	consider("the top level", documentForm())
	for _, fd := range documentForm().fields {
		if f.typ == documentForm().typ || fd.key == "network" && !isSection {
			consider(fd.key, fd.section())
		}
	}
	return either(homes)
}

// section is the form of the field's mapping, or one without fields for a list or a value.
func (fd *field) section() *form {
	if fd.form.typ.Kind() == reflect.Pointer {
		return fd.form.elem
	}
	return fd.form
}

// holdsEntries reports whether the field is a mapping, or a list of them.
func (fd *field) holdsEntries() bool {
	return fd.form.fields != nil || fd.form.elem != nil && fd.form.elem.fields != nil
}
