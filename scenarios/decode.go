package scenarios

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// decode reads a node into v. The key that it came under goes into errors.
func (f *form) decode(n *node, v reflect.Value, key string) error {
	if f.leaf != nil {
		return place{n}.wrap(key, f.leaf.read(n, v))
	}
	switch f.typ.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(f.typ.Elem()))
		return f.elem.decode(n, v.Elem(), key)
	case reflect.Slice:
		return f.decodeList(items(n), v, key)
	case reflect.Map:
		return f.decodeMap(n, v, key)
	default:
		return f.decodeStruct(n, v, key)
	}
}

func (f *form) decodeList(list []node, v reflect.Value, key string) error {
	if f.elem.typ == reflect.TypeFor[Device]() && len(list) > maxDevices {
		return tooManyDevices(place{&list[maxDevices]})
	}
	v.Set(reflect.MakeSlice(f.typ, len(list), len(list)))
	for i := range list {
		if err := f.elem.decode(&list[i], v.Index(i), key); err != nil {
			if whole, split := list[i].withDecimals(list[i+1:]); split && f.elem.leaf != nil {
				return cmp.Or(f.elem.decode(whole, v.Index(i), key), err)
			}
			return err
		}
	}
	return nil
}

func (f *form) decodeMap(n *node, v reflect.Value, key string) error {
	if n.kind != mapping {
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

func (f *form) decodeStruct(n *node, v reflect.Value, key string) error {
	v.Addr().Interface().(placeable).setPlace(n)
	if n.kind != mapping {
		if fd := f.short(); fd != nil {
			return fd.form.decode(n, v.FieldByIndex(fd.path), key)
		}
		return place{n}.errorf("%s takes a mapping: write \"key: value\" with %s", key, either(f.keys()))
	}
	var seen, given []*field
	for i := 0; i < len(n.content); i += 2 {
		name := &n.content[i]
		value, _ := n.content[i+1].withDecimals(n.content[i+2:])
		fd := f.field(strings.TrimSpace(name.text))
		switch {
		case fd == nil:
			return f.unknownKey(name, value, key)
		case slices.Contains(seen, fd):
			return place{name}.errorf("%s is given twice: keep one", fd.key)
		}
		if seen = append(seen, fd); isNull(value) {
			continue
		}
		given, fd = append(given, fd), f.holder(fd, value)
		if err := fd.form.decode(value, v.FieldByIndex(fd.path), fd.key); err != nil {
			return err
		}
	}
	for i := range f.fields {
		if fd := &f.fields[i]; f.requires(fd, v) && !slices.Contains(given, fd) {
			return place{n}.errorf("%s: %q is missing: add it. %s", key, fd.key, fd.doc)
		}
	}
	return nil
}
