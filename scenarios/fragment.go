package scenarios

import (
	"reflect"
	"slices"
	"strings"
)

// MaxFile is the size of the largest scenario that may be read, in bytes.
const MaxFile = maxFile

// Add works a part of a scenario into the document. Lists grow, the network is
// joined key by key, and any other key is replaced.
func (d *Document) Add(text []byte) error {
	whole := *documentForm()
	whole.fields = slices.Clone(whole.fields)
	whole.field("network").flags = []string{"block"} // a part need not have it
	var part Document
	if err := whole.read(text, reflect.ValueOf(&part).Elem(), "scenario"); err != nil {
		return inFile(d.File, err)
	}
	whole.join(reflect.ValueOf(d).Elem(), reflect.ValueOf(part))
	return nil
}

func (f *form) join(to, from reflect.Value) {
	for fd, value := range f.given(from) {
		switch old := to.FieldByIndex(fd.path); {
		case fd.is("block"):
			fd.form.join(old, value)
		case value.Kind() == reflect.Slice:
			old.Set(reflect.AppendSlice(old, value))
		default:
			old.Set(value)
		}
	}
}

// ParseFault reads one entry of a fault plan, in YAML or JSON.
func ParseFault(text []byte) (Fault, error) {
	var f Fault
	err := faultForm().read(text, reflect.ValueOf(&f).Elem(), "fault")
	return f, err
}

func (f *form) read(data []byte, to reflect.Value, subject string) error {
	text, err := plainText(data)
	var root *node
	switch {
	case err != nil:
	case strings.TrimSpace(text) == "":
		err = place{}.errorf("the %s is empty: write \"key: value\" with %s", subject, either(f.keys()))
	default:
		root, err = parseYAML(text)
	}
	if err != nil {
		return err
	}
	return f.decode(root, to, subject)
}

// Size is the bytes that an entry adds to the file that Marshal writes.
func (e *Input) Size() int { return len("\n  - ") + len(inputForm().flow(reflect.ValueOf(*e))) }

// Size is as for an input.
func (e *Fault) Size() int { return len("\n  - ") + len(faultForm().flow(reflect.ValueOf(*e))) }
