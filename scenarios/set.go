package scenarios

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Set replaces the value at a path, as in network.routers.r1.watchdog or
// traffic[2].every. The value is YAML, and an empty one removes the key. After
// an error the document is as it was.
func (d *Document) Set(path, value string) error {
	root := &node{body: &body{kind: null}}
	if strings.TrimSpace(value) != "" {
		text, err := plainText([]byte("value: " + value))
		if err == nil {
			root, err = parseYAML(text)
		}
		if err != nil || len(root.content) != 2 {
			return fmt.Errorf("%s is not a value: write it as in a scenario file, in quotes if it has a colon", show(value))
		}
		root = &root.content[1]
	}
	edited := d.Clone()
	edited.listGenerated(path)
	s := setter{root}
	if err := s.set(documentForm(), reflect.ValueOf(edited).Elem(), "scenario", strings.TrimSpace(path)); err != nil {
		if placed, ok := errors.AsType[*Error](err); ok {
			return errors.New(placed.Message) // its line is not the file's
		}
		return err
	}
	*d = *edited
	return nil
}

// setter carries a value down a path.
type setter struct{ value *node }

// set follows the rest of a path from v, which came under a key.
func (s setter) set(f *form, v reflect.Value, key, rest string) error {
	switch {
	case rest == "":
		return s.replace(f, v, key)
	case f.leaf != nil || f.elem != nil && f.elem.leaf != nil && v.Kind() == reflect.Pointer:
		return fmt.Errorf("%s has no part %s: end the path at %s", key, show(rest), key)
	case v.Kind() == reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(f.elem.typ))
		}
		return s.set(f.elem, v.Elem(), key, rest)
	case v.Kind() == reflect.Slice:
		picked, rest, err := f.pick(v, key, rest)
		for _, i := range picked {
			err = errors.Join(err, s.set(f.elem, v.Index(i), key, rest))
		}
		return err
	case v.Kind() == reflect.Map:
		return s.setEntry(f, v, key, rest)
	default:
		return s.setField(f, v, key, rest)
	}
}

func (s setter) replace(f *form, v reflect.Value, key string) error {
	v.SetZero()
	if isNull(s.value) {
		return nil
	}
	err := f.decode(s.value, v, key)
	unshare(v, false)
	return err
}

// firstStep splits a path before its first dot or bracket.
func firstStep(path string) (step, rest string) {
	if i := strings.IndexAny(path, ".["); i > 0 {
		return path[:i], strings.TrimPrefix(path[i:], ".")
	}
	return path, ""
}

func (s setter) setEntry(f *form, v reflect.Value, key, path string) error {
	step, rest := firstStep(path)
	index, entry := reflect.New(f.typ.Key()).Elem(), reflect.New(f.elem.typ).Elem()
	if err := f.index.read(&node{body: plainBody, text: step}, index); err != nil {
		return fmt.Errorf("%s: %w", key, err)
	}
	if v.IsNil() {
		v.Set(reflect.MakeMap(f.typ))
	} else if old := v.MapIndex(index); old.IsValid() {
		entry.Set(old)
	}
	err := s.set(f.elem, entry, key, rest)
	if rest == "" && isNull(s.value) {
		entry = reflect.Value{}
	}
	v.SetMapIndex(index, entry)
	return err
}

// scheduleKeys exclude each other, so one that is set takes the others' place.
var scheduleKeys = []string{"at", "every", "mean_gap"}

func (s setter) setField(f *form, v reflect.Value, key, path string) error {
	step, rest := firstStep(path)
	fd := f.field(step)
	if fd == nil {
		return fmt.Errorf("%s has no key %s%s", key, show(step), suggest(step, f.keys(), "its keys are "+strings.Join(f.keys(), ", ")))
	}
	if rest == "" && isNull(s.value) && f.requires(fd, v) {
		return fmt.Errorf("%s cannot do without %s: give a value", key, fd.key)
	}
	schedule := f.field("mean_gap") != nil && slices.Contains(scheduleKeys, fd.key) && !isNull(s.value)
	for _, other := range f.fields {
		if rest == "" && (other.key == fd.key || schedule && slices.Contains(scheduleKeys, other.key)) {
			v.FieldByIndex(other.path).SetZero()
		}
	}
	fd = f.holder(fd, s.value)
	return s.set(fd.form, v.FieldByIndex(fd.path), fd.key, rest)
}
