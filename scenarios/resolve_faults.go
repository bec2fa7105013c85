package scenarios

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func (r *resolver) addFaults() error {
	r.out.Faults = slices.Grow(r.out.Faults, len(r.doc.Faults))
	for i := range r.doc.Faults {
		entry := &r.doc.Faults[i]
		f := model.Fault{Kind: entry.Kind, At: valueOr(entry.At, 0), For: entry.For, BER: float64(entry.BER)}
		if err := entry.checkKeys(); err != nil {
			return err
		}
		if err := cmp.Or(r.aim(&f, entry), entry.effect(&f), entry.When.resolve(&f)); err != nil {
			return err
		}
		r.out.Faults = append(r.out.Faults, f)
	}
	return nil
}

func (e *Fault) checkKeys() error {
	keys := e.Kind.Traits()
	allowed := slices.Concat([]string{"kind", "at", "when"}, keys.Needs, keys.May)
	var given []string
	for fd := range faultForm().given(reflect.ValueOf(*e)) {
		if !slices.Contains(allowed, fd.key) {
			return e.key(fd.key).errorf("%s does not take %s: give it only %s", e.Kind, fd.key, either(allowed[1:]))
		}
		given = append(given, fd.key)
	}
	for _, key := range keys.Needs {
		if !slices.Contains(given, key) {
			return e.errorf("%s: %q is missing: add it. %s", e.Kind, key, faultForm().field(key).doc)
		}
	}
	switch {
	case e.When != nil:
	case !e.Kind.OnWire() && e.Link != nil:
		return e.key("link").errorf("%s takes a link only to say where when counts symbols: add when, or remove link", e.Kind)
	case e.At == nil && !e.Kind.Lasts():
		return e.errorf("%s has no moment: add at or when", e.Kind)
	}
	return nil
}

// aim finds the device and the wires that a fault names.
func (r *resolver) aim(f *model.Fault, e *Fault) error {
	if !e.Kind.OnWire() {
		onlyNodes := ""
		if e.Kind.Traits().Strikes == model.ANode {
			onlyNodes = "only a node can " + e.Kind.String() + ", so name one"
		}
		ids, err := r.named(e.place, "device", []string{e.Device}, onlyNodes)
		if err != nil {
			return err
		}
		f.Device = ids[0]
	}
	if e.Link == nil {
		return nil
	}
	at, subject := e.key("link"), "link "+show(e.Link.String())
	ends, err := r.wire(*e.Link)
	if err != nil {
		return at.wrap(subject, err)
	}
	f.Wires = ends[:]
	if e.Link.OneWay {
		f.Wires = ends[1:]
	}
	if !e.Kind.OnWire() {
		f.Wires = slices.DeleteFunc(f.Wires, func(end spw.Endpoint) bool { return end.Device != f.Device })
		if len(f.Wires) == 0 {
			return at.errorf("%s does not lead to %s: name a link that does", subject, show(e.Device))
		}
	}
	return nil
}

// effect fills in what only some kinds have.
func (e *Fault) effect(f *model.Fault) error {
	f.IDs, f.Bits = valueOr(e.IDs, spw.NoIDs), slices.Clone(e.Bits)
	if e.Kind == model.Babble {
		f.IDs, f.Every, f.Reply, f.Code = valueOr(e.IDs, spw.AllIDs), e.Every, e.Reply, valueOr(e.Code, babbledByDefault(e.Reply))
	}
	switch distinct := slices.Compact(slices.Sorted(slices.Values(e.Bits))); {
	case e.IDs != nil && f.IDs.Empty():
		return noIDs(e.key("id"), "id")
	case f.Code == model.EOPClass:
		return e.key("code").errorf("code: a node cannot babble eop alone: write interrupt, ack, time_code or data")
	case e.Kind == model.BitFlip && (len(distinct) == 0 || len(distinct) < len(e.Bits)):
		return e.key("bits").errorf("bits: the list is empty, or repeats a bit: name each bit once, like [6, 7]")
	case e.Kind == model.Noise && !e.BER.valid():
		return e.key("ber").errorf("ber: %v is not a probability: give a number above 0 and at most 1", e.BER)
	}
	return nil
}

func babbledByDefault(reply bool) model.SymbolClass {
	if reply {
		return model.AckClass
	}
	return model.InterruptClass
}

func hasID(c model.SymbolClass) bool { return c == model.InterruptClass || c == model.AckClass }

// resolve gives a fault its trigger, if there is one.
func (t *Trigger) resolve(f *model.Fault) error {
	switch {
	case t == nil:
		return nil
	case t.IDs != nil && !hasID(t.Code):
		return t.key("id").errorf("id: only an interrupt or an ack has one, not %s: remove it", t.Code)
	case t.IDs != nil && t.IDs.Empty():
		return noIDs(t.key("id"), "id")
	}
	f.When = &model.Trigger{Code: t.Code, IDs: valueOr(t.IDs, spw.AllIDs), Nth: max(t.Nth, 1)}
	return nil
}
