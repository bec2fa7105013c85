package scenarios

import (
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// decode reads a node into v. The key that it came under goes into errors.
func (f *form) decode(n *yaml.Node, v reflect.Value, key string) error {
	if f.leaf != nil {
		return place{n}.wrap(key, f.leaf.read(n, v))
	}
	switch f.typ.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(f.typ.Elem()))
		return f.elem.decode(n, v.Elem(), key)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(f.typ, 0, 0))
		for i, item := range items(n) {
			v.Grow(1)
			v.SetLen(i + 1)
			if err := f.elem.decode(item, v.Index(i), key); err != nil {
				return err
			}
			if f.elem.typ == reflect.TypeFor[Device]() && i == maxDevices {
				return tooManyDevices(place{item})
			}
		}
		return nil
	case reflect.Map:
		return f.decodeMap(n, v, key)
	default:
		return f.decodeStruct(n, v, key)
	}
}

func (f *form) decodeMap(n *yaml.Node, v reflect.Value, key string) error {
	if n.Kind != yaml.MappingNode {
		return place{n}.errorf("%s takes a mapping by number: write it like {%d: ...}", key, f.index.min)
	}
	v.Set(reflect.MakeMap(f.typ))
	for name, value := range pairs(n) {
		index, entry := reflect.New(f.typ.Key()).Elem(), reflect.New(f.typ.Elem()).Elem()
		if err := f.index.read(name, index); err != nil {
			return place{name}.wrap(key, err)
		}
		if v.MapIndex(index).IsValid() {
			return place{name}.errorf("%s: %d is given twice: keep one", key, integer(index))
		}
		if isNull(value) {
			continue
		}
		if err := f.elem.decode(value, entry, key); err != nil {
			return err
		}
		v.SetMapIndex(index, entry)
	}
	return nil
}

func (f *form) decodeStruct(n *yaml.Node, v reflect.Value, key string) error {
	v.Addr().Interface().(interface{ setPlace(*yaml.Node) }).setPlace(n)
	if n.Kind != yaml.MappingNode {
		if fd := f.short(); fd != nil {
			return fd.form.decode(n, v.FieldByIndex(fd.path), key)
		}
		return place{n}.errorf("%s takes a mapping: write \"key: value\" with %s", key, either(f.keys()))
	}
	var seen, given []*field
	for name, value := range pairs(n) {
		fd := f.field(strings.TrimSpace(name.Value))
		switch {
		case fd == nil:
			return f.unknownKey(name, key)
		case slices.Contains(seen, fd):
			return place{name}.errorf("%s is given twice: keep one", fd.key)
		}
		if seen = append(seen, fd); isNull(value) {
			continue
		}
		given = append(given, fd)
		if err := fd.form.decode(value, v.FieldByIndex(fd.path), fd.key); err != nil {
			return err
		}
	}
	for i := range f.fields {
		if fd := &f.fields[i]; fd.is("required") && !slices.Contains(given, fd) {
			return place{n}.errorf("%s: %q is missing: add it. %s", key, fd.key, fd.doc)
		}
	}
	return nil
}

func (f *form) unknownKey(name *yaml.Node, parent string) error {
	advice := suggest(name.Value, f.keys(), "the keys are "+strings.Join(f.keys(), ", "))
	if before, _, ok := strings.Cut(name.Value, ":"); ok && f.field(before) != nil {
		advice = ": put a space after the colon"
	} else if home := documentForm().home(name.Value); home != "" && strings.HasPrefix(advice, ":") {
		advice += "; this one belongs under " + home
	}
	return place{name}.errorf("%s: unknown key %s%s", parent, show(name.Value), advice)
}

// home names the sections of a document that have this key, for a key that
// was indented wrongly.
func (f *form) home(key string) string {
	var homes []string
	if f.field(key) != nil {
		homes = append(homes, "the top level")
	}
	for _, fd := range f.fields {
		section := fd.form
		for section.elem != nil {
			section = section.elem
		}
		if section.field(key) != nil {
			homes = append(homes, fd.key)
		}
	}
	return either(homes)
}
