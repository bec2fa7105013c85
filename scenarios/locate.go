package scenarios

import (
	"errors"
	"sort"

	"github.com/spwemu/spwemu/internal/model"
)

// Locate gives an error about one of the model's flows the file and line of its
// entry of traffic. Any other error comes back as it is.
func (d *Document) Locate(err error) error {
	failed, ok := errors.AsType[*model.FlowError](err)
	if !ok {
		return err
	}
	entry := sort.Search(len(d.Traffic), func(i int) bool {
		first := *d
		first.Changes, first.Expect = nil, nil // they may name later flows
		first.Traffic = d.Traffic[:i+1]
		sc, err := first.Resolve()
		return err == nil && len(sc.Traffic) > failed.Flow
	})
	if entry == len(d.Traffic) {
		return err
	}
	return inFile(d.File, d.Traffic[entry].errorf("%v%s", failed, afterOverrides(d.overrides)))
}
