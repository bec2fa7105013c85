package scenarios

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

const defaultAnswerWithin = 100 * spw.Millisecond

// addOutside marks the attached nodes, and gives them their inputs.
func (r *resolver) addOutside() error {
	for id, d := range r.devices {
		attach := valueOr(r.doc.Network.NodeDefaults, Options{}).Attach
		if d.entry != nil {
			attach = cmp.Or(d.entry.Attach, attach)
		}
		if attach == nil || r.out.Devices[id].Router {
			continue
		}
		listen, err := ParseListen(attach.Listen)
		if err != nil {
			return attach.key("listen").wrap("listen: "+show(attach.Listen), err)
		}
		if wide := d.sources.Or(d.handles).Less(signalling.Standard.IDs()); !wide.Empty() {
			return attach.errorf("attach: a client's frames carry only identifiers 0 to 31, and this node has %s: give it lower ones", formatIDs(wide))
		}
		r.out.Devices[id].Outside = &config.Outside{Listen: listen}
		for i := range r.out.Interrupts {
			// With no median nothing is drawn, and only the timeouts allow for it.
			if use := &r.out.Interrupts[i]; d.handles.Has(use.ID) && !use.Unack && use.Software.Median == 0 {
				use.Software.P99 = max(use.Software.P99, valueOr(attach.AnswerWithin, defaultAnswerWithin))
			}
		}
	}
	inputs, byTime := r.doc.Inputs, func(a, b Input) int { return cmp.Compare(a.At, b.At) }
	if !slices.IsSortedFunc(inputs, byTime) { // a recording is, and is long
		inputs = slices.SortedStableFunc(slices.Values(inputs), byTime)
	}
	for i := range inputs {
		if err := r.addInput(&inputs[i]); err != nil {
			return err
		}
	}
	if n := len(inputs); n > 0 && inputs[n-1].At >= r.out.Duration {
		r.warn("the input at %v is not before the duration of %v", inputs[n-1].At, r.out.Duration)
	}
	return nil
}

func (r *resolver) addInput(e *Input) error {
	id, err := r.device(e.Node)
	if err != nil {
		return e.key("node").wrap("node", err)
	}
	outside := r.out.Devices[id].Outside
	if outside == nil {
		return e.key("node").errorf("node: %s takes no inputs: name a node that has attach", show(e.Node))
	}
	var found []config.Input
	code := func(c spw.Code) { found = append(found, config.Input{Kind: config.SendCode, Code: c}) }
	among := func(n int, ids spw.IDSet) bool { return n < spw.MostIDs && ids.Has(spw.ID(n)) }
	if e.Data != nil || e.Base64 != nil || e.End != nil {
		found = append(found, config.Input{Data: slices.Concat([]byte(e.Data), e.Base64)})
		if e.End != nil {
			found[0].Marker = spw.EOP + spw.SymbolKind(*e.End)
		}
	}
	if e.Interrupt != nil {
		if !among(*e.Interrupt, r.devices[id].sources) {
			return e.key("interrupt").errorf("interrupt: %s is no source of %d: make it one under interrupts", show(e.Node), *e.Interrupt)
		}
		code(spw.InterruptCode(spw.ID(*e.Interrupt)))
	}
	if e.Ack != nil {
		if !among(*e.Ack, r.devices[id].handles) {
			return e.key("ack").errorf("ack: %s is no handler of %d: make it one under interrupts", show(e.Node), *e.Ack)
		}
		code(spw.AckCode(spw.ID(*e.Ack)))
	}
	if e.TimeCode != nil {
		code(spw.Code(*e.TimeCode))
	}
	if e.Reading != nil {
		found = append(found, config.Input{Kind: config.StopReading})
		if *e.Reading {
			found[len(found)-1].Kind = config.ResumeReading
		}
	}
	if len(found) != 1 || e.Data != nil && e.Base64 != nil {
		return e.errorf("an input does one thing: give data or base64 (with or without end), end, interrupt, ack, time_code or reading")
	}
	found[0].At = e.At
	outside.Inputs = append(outside.Inputs, found[0])
	return nil
}
