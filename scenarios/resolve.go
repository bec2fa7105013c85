package scenarios

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// The defaults.
const (
	defaultSeed        spw.Seed = 1
	defaultDuration             = spw.Millisecond
	defaultRate                 = 100 * spw.Mbps
	defaultRouterDelay          = 200 * spw.Nanosecond
	defaultStart                = 100 * spw.Microsecond
)

// resolver builds a model from a document, one section after another.
type resolver struct {
	doc       *Document
	out       *model.Scenario
	ids       map[string]spw.DeviceID
	devices   []device // beside out.Devices
	generated []Link
	unack     spw.IDSet
	declared  spw.IDSet
	flows     map[string][]int // by name
	trees     []spw.IDSet      // by link, under a routed signalling scheme
}

// Resolve checks the document and gives its model, which shares no memory with
// it. An error is an *Error.
func (d *Document) Resolve() (*model.Scenario, error) {
	r := &resolver{doc: d, ids: map[string]spw.DeviceID{}, flows: map[string][]int{}, out: &model.Scenario{
		Name:        d.name(),
		Description: strings.TrimSpace(d.Description),
		Seed:        valueOr(d.Seed, defaultSeed),
		Duration:    valueOr(d.Duration, defaultDuration),
		Signalling:  d.Signalling,
	}}
	for _, step := range []func() error{
		r.limits, r.addDevices, r.addAddresses, r.addLinks, r.addInterrupts, r.addTiming,
		r.addOptions, r.addTimeCodes, r.addTraffic, r.addChanges, r.addFaults, func() error { return r.addOrders(d.Orders) }, r.addOutside, r.addExpect, r.addSoak,
		r.doubtSignalling,
	} {
		if err := step(); err != nil {
			return nil, inFile(d.File, err)
		}
	}
	return r.out, nil
}

func (d *Document) name() string {
	if d.Name != "" || d.File == "" {
		return cmp.Or(d.Name, "scenario")
	}
	return cmp.Or(strings.ToValidUTF8(stem(d.File), "?"), "scenario")
}

func (r *resolver) limits() error {
	return documentForm().checkLimits(reflect.ValueOf(*r.doc), r.doc.place, "scenario", r.doc.Signalling)
}

// warn names no line, so that a scenario resolves alike however it is laid out.
func (r *resolver) warn(format string, args ...any) {
	r.out.Warnings = append(r.out.Warnings, fmt.Sprintf(format, args...))
}

func (r *resolver) addSoak() (err error) {
	soak, out := valueOr(r.doc.Soak, Soak{}), &r.out.Soak
	out.MaxFaults, out.HoldMaxLost = soak.MaxFaults, soak.HoldMaxLost
	if len(soak.Faults) > 0 {
		out.Kinds = slices.Compact(slices.Sorted(slices.Values(soak.Faults)))
	}
	for i, w := range soak.Links {
		ends, err := r.wire(w)
		if err != nil {
			return soak.key("links").item(i).wrap("link "+show(w.String()), err)
		}
		if !w.OneWay {
			out.Wires = append(out.Wires, ends[0])
		}
		out.Wires = append(out.Wires, ends[1])
	}
	out.Devices, err = r.named(soak.place, "devices", soak.Devices, "")
	return err
}

func noIDs(at place, key string) error {
	return at.errorf("%s: no identifier is given: give one, like 3", key)
}

func valueOr[T any](given *T, otherwise T) T {
	if given != nil {
		return *given
	}
	return otherwise
}
