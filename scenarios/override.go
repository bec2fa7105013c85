package scenarios

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/text"
)

// Override is a value from outside the file, as Set takes it.
type Override struct {
	Flag        string // that gave it, such as --set
	Path, Value string
}

// ParseOverride reads a flag's PATH=VALUE.
func ParseOverride(flag, setting string) (Override, error) {
	path, value, found := strings.Cut(setting, "=")
	if path = strings.TrimSpace(path); !found || path == "" {
		return Override{}, fmt.Errorf("%s: %s is not PATH=VALUE: write it like network.rate=10Mbit/s", flag, show(setting))
	}
	return Override{flag, path, value}, nil
}

// FaultsOverride puts these faults in place of a scenario's own.
func FaultsOverride(faults []Fault) Override {
	return Override{"--set", "faults", documentForm().field("faults").flow(reflect.ValueOf(faults))}
}

// String is the flag as a shell must be given it.
func (o Override) String() string { return o.Flag + " " + text.ShellWord(o.Path+"="+o.Value) }

// With is a copy of the document with the overrides laid over it in order, and its
// model. A mistake that an override brought names it, and no line of the file.
func (d *Document) With(overrides ...Override) (*Document, *model.Scenario, error) {
	edited, err := d.edited(overrides)
	if err != nil {
		return nil, nil, err
	}
	sc, err := edited.Resolve()
	if mistake, ok := errors.AsType[*Error](err); ok && len(overrides) > 0 {
		return nil, nil, d.blame(overrides, mistake)
	}
	return edited, sc, err
}

func (d *Document) edited(overrides []Override) (*Document, error) {
	edited := d.Clone()
	edited.overrides = slices.Concat(d.overrides, overrides)
	for _, o := range overrides {
		if err := edited.Set(o.Path, o.Value); err != nil {
			return nil, fmt.Errorf("%s: %w", text.Plain(o.String()), err)
		}
	}
	return edited, nil
}

// blame finds the override from which on the document has this mistake.
func (d *Document) blame(overrides []Override, mistake *Error) error {
	mistakeAfter := func(n int) string {
		edited, _ := d.edited(overrides[:n]) // all of them could be set
		if _, err := edited.Resolve(); err != nil {
			return err.(*Error).Message //nolint:errorlint // Resolve wraps none
		}
		return ""
	}
	switch own := mistakeAfter(0); own {
	case mistake.Message:
		return mistake
	case "":
		n := len(overrides) - 1
		for n > 0 && mistakeAfter(n) == mistake.Message {
			n--
		}
		return &Error{Message: text.Plain(overrides[n].String()) + ": " + mistake.Message}
	default: // the file has a mistake of its own, which may have hidden this one
		mistake.Message += afterOverrides(overrides)
		return mistake
	}
}

// afterOverrides ends an error at a line that may no longer say what is in force.
func afterOverrides(overrides []Override) string {
	if len(overrides) == 0 {
		return ""
	}
	var flags []string
	for _, o := range overrides {
		flags = append(flags, text.Plain(o.String()))
	}
	return " (after " + strings.Join(flags, " ") + ")"
}
