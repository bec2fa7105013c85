package scenarios

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// interruptTable gathers the entries of each identifier.
type interruptTable struct {
	uses   [spw.MostIDs]model.Interrupt
	source map[sourceKey]int // a node's place among an identifier's sources
}

type sourceKey struct {
	id   spw.ID
	node spw.DeviceID
}

func (r *resolver) addInterrupts() error {
	table := &interruptTable{source: map[sourceKey]int{}}
	for i := range r.doc.Interrupts {
		if err := r.addInterrupt(table, &r.doc.Interrupts[i]); err != nil {
			return err
		}
	}
	for id := range r.declared.All() {
		r.out.Interrupts = append(r.out.Interrupts, table.uses[id])
	}
	return nil
}

func (r *resolver) addInterrupt(table *interruptTable, entry *Interrupt) error {
	subject := "interrupt " + formatIDs(entry.IDs)
	switch {
	case entry.IDs.Empty():
		return noIDs(entry.key("id"), "id")
	case len(entry.Sources) == 0 && (entry.ways() > 0 || len(entry.Handlers) == 0):
		return entry.errorf("%s has no source: add source, with the name of a node", subject)
	}
	const onlyNodes = "only a node handles an interrupt, so name one"
	sources, err := r.named(entry.place, "source", entry.Sources, "")
	if err = cmp.Or(err, r.addRouterSources(entry, sources)); err != nil {
		return err
	}
	handlers, err := r.named(entry.place, "handler", entry.Handlers, onlyNodes)
	if err != nil {
		return err
	}
	schedule, err := r.schedule(entry.Schedule, entry.place, subject)
	if err != nil {
		return err
	}
	for id := range entry.IDs.All() {
		use := &table.uses[id]
		if err := r.declare(use, id, entry); err != nil {
			return err
		}
		for _, node := range sources {
			if !table.addSource(id, node, schedule) {
				return entry.key("source").errorf("interrupt %d: %s already has a schedule for it: keep one", id, show(r.out.Network.Name(node)))
			}
			r.devices[node].sources = r.devices[node].sources.With(id)
		}
		for _, node := range handlers {
			if d := &r.devices[node]; !d.handles.Has(id) {
				d.handles, use.Handlers = d.handles.With(id), append(use.Handlers, node)
			}
		}
	}
	for _, node := range slices.Concat(sources, handlers) {
		if both := r.devices[node].sources.And(r.devices[node].handles).Less(r.unack); !both.Empty() {
			return entry.errorf("interrupt %s: %s is both source and handler, and never hears its own code: name another node",
				formatIDs(both), show(r.out.Network.Name(node)))
		}
	}
	return nil
}

// addSource reports false if the node would have two schedules.
func (t *interruptTable) addSource(id spw.ID, node spw.DeviceID, schedule config.Schedule) bool {
	use, key := &t.uses[id], sourceKey{id, node}
	i, known := t.source[key]
	switch {
	case !known:
		t.source[key] = len(use.Sources)
		use.Sources = append(use.Sources, model.Source{Node: node, Schedule: schedule})
	case !fires(use.Sources[i].Schedule):
		use.Sources[i].Schedule = schedule
	default:
		return !fires(schedule)
	}
	return true
}

func fires(s config.Schedule) bool { return len(s.At) > 0 || s.Every > 0 || s.ASAP || s.MeanGap > 0 }

// declare sets what all entries of an identifier share. Times that an entry
// leaves out are those of the others.
func (r *resolver) declare(use *model.Interrupt, id spw.ID, entry *Interrupt) error {
	scheme := r.doc.Signalling
	unack := valueOr(entry.Mode, Ack) == Unack
	if scheme.Traits().NoAcks && entry.Mode != nil && !unack {
		return entry.key("mode").errorf("interrupt %d: %s signalling has no acknowledge: remove mode, or choose another signalling", id, scheme)
	}
	unack = unack || scheme.Traits().NoAcks
	if r.declared.Has(id) && use.Unack != unack {
		return entry.key("mode").errorf("interrupt %d is listed in both modes: give every entry for it the same mode", id)
	}
	use.ID, use.Unack, r.declared = id, unack, r.declared.With(id)
	if unack {
		r.unack = r.unack.With(id)
	}
	timing, err := entry.Timing.resolve()
	switch at := entry.key("timing"); {
	case err != nil:
		return err
	case !unack && timing.NodeTimeout.Choice == config.Off:
		return timerNeeded(at.key("node_timeout"), id)
	case overlay(use.Timing, timing) != overlay(timing, use.Timing):
		return at.errorf("interrupt %d is listed with two timings: make them agree, or give one", id)
	}
	use.Timing = overlay(use.Timing, timing)
	if entry.SoftwareAck == nil {
		return nil
	}
	software := config.SoftwareAck{Median: entry.SoftwareAck.Median, P99: entry.SoftwareAck.P99}
	switch at := entry.SoftwareAck.place; {
	case unack:
		return at.errorf("software_ack: interrupt %d is in unack mode, and has no acknowledge: remove one of the two", id)
	case software.P99 < software.Median:
		return at.key("p99").errorf("software_ack: p99 is below the median: give %v or more", software.Median)
	case use.Software != config.SoftwareAck{} && use.Software != software:
		return at.errorf("interrupt %d is listed with two values of software_ack: make them agree, or give one", id)
	}
	use.Software = software
	return nil
}
