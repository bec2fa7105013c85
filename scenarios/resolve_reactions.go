package scenarios

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// condition is what a change reacts to, or nil.
func (r *resolver) condition(change *Change) (*model.Condition, error) {
	w := change.When
	switch {
	case w == nil && change.After != 0:
		return nil, change.key("after").errorf("after goes with when: add when, or add the time to at")
	case w == nil:
		return nil, nil
	case change.At != 0:
		return nil, change.key("at").errorf("a change is made at a time or when a condition holds: keep one of at and when")
	}
	link, interrupt, flow := w.Link != nil || w.DownFor != nil, w.Interrupt != nil || w.Handler != "", w.Flow != "" || w.Failures != 0
	switch {
	case w.Link != nil && !interrupt && !flow:
		return r.linkDown(w)
	case w.Interrupt != nil && !link && !flow:
		return r.interruptHandled(w)
	case w.Flow != "" && !link && !interrupt:
		return r.commandsFailed(w)
	}
	return nil, w.errorf("when takes one condition: write {link: a -- b, down_for: 100us}, {interrupt: 5, handler: obc} or {flow: status, failures: 3}")
}

func (r *resolver) linkDown(w *Condition) (*model.Condition, error) {
	ends, err := r.wire(Wire{Ends: *w.Link})
	if err != nil {
		return nil, w.key("link").wrap("link "+show(w.Link.String()), err)
	}
	a, _ := r.out.Attachment(ends[0])
	return &model.Condition{Kind: model.LinkDown, Link: a.Link, DownFor: valueOr(w.DownFor, 0)}, nil
}

func (r *resolver) interruptHandled(w *Condition) (*model.Condition, error) {
	ids := *w.Interrupt
	if ids.Empty() {
		return nil, noIDs(w.key("interrupt"), "interrupt")
	}
	if _, err := r.device(w.Handler); w.Handler != "" && err != nil {
		return nil, w.key("handler").wrap("handler", err)
	}
	var handlers []spw.DeviceID
	for id := range r.devices {
		if ids.Less(r.devices[id].handles).Empty() && (w.Handler == "" || w.Handler == r.out.Devices[id].Name) {
			handlers = append(handlers, spw.DeviceID(id))
		}
	}
	switch {
	case len(handlers) > 1:
		return nil, w.errorf("when: interrupt %s has several handlers: add handler, with the name of one", formatIDs(ids))
	case len(handlers) == 0 && w.Handler == "":
		return nil, w.key("interrupt").errorf("when: no node handles interrupt %s: give it a handler under interrupts", formatIDs(ids))
	case len(handlers) == 0:
		return nil, w.key("handler").errorf("when: %s does not handle interrupt %s: make it a handler under interrupts", show(w.Handler), formatIDs(ids))
	}
	return &model.Condition{Kind: model.InterruptHandled, IDs: ids, Handler: handlers[0]}, nil
}

func (r *resolver) commandsFailed(w *Condition) (*model.Condition, error) {
	flows, err := r.namedFlows(w.Flow)
	if err != nil {
		return nil, w.key("flow").wrap("flow", err)
	}
	if !r.awaitsReplies(flows[0]) {
		return nil, w.key("flow").errorf("flow: only RMAP commands with replies can fail, and %s has none: name other traffic", show(w.Flow))
	}
	return &model.Condition{Kind: model.CommandsFailed, Flows: flows, Failures: max(w.Failures, 1)}, nil
}
