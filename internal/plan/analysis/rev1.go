package analysis

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkAcknowledgers holds an interrupt whose source or handler follows Rev.1 to its 5.6.5.1e.
func (a *analyzer) checkAcknowledgers(in *model.Interrupt) {
	for _, s := range a.stages.all {
		answering := slices.DeleteFunc(slices.Clone(in.Handlers), func(d spw.DeviceID) bool {
			options := s.OptionsOf(d)
			return options.Off || options.Masked.Has(in.ID) || !options.Support.Knows(spw.Ack)
		})
		rev1 := func(d spw.DeviceID) bool { return s.OptionsOf(d).Standard == config.Rev1 }
		if !in.Unack && len(answering) > 1 && slices.ContainsFunc(append(powered(s.View, sourcesOf(in)), answering...), rev1) {
			a.report(SeveralAcknowledgers, Error, at(answering...), fmt.Sprintf(
				"%sinterrupt %d is acknowledged by %s, but Rev.1 5.6.5.1e allows one; give the others support: unack_only, or use mode: unack",
				a.stages.when(s), in.ID, a.names(answering)))
			return
		}
	}
}
