package scenarios

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// fillCargo gives a flow its sizes and its command.
func (t *Traffic) fillCargo(flow *model.Flow) (err error) {
	if t.Sizes == nil {
		flow.Size, flow.RMAP, err = t.cargo()
		return err
	}
	if t.Size != nil || t.Data != nil {
		return t.key("size").errorf("size: a range cannot go with data, or with one size: remove one of them")
	}
	if err := t.Sizes.check(); err != nil {
		return t.key("size").wrap("size", err)
	}
	largest, smallest := *t, *t
	largest.Size, smallest.Size = &t.Sizes.Most, &t.Sizes.Least
	if flow.MaxSize, _, err = largest.cargo(); err == nil {
		flow.Size, flow.RMAP, err = smallest.cargo()
	}
	return err
}

// cargo is the size of each packet and, for RMAP, its command.
func (t *Traffic) cargo() (spw.Size, *config.Transfer, error) {
	if t.Size == nil && t.Data == nil {
		return 0, nil, t.errorf("this traffic has no size: add size, in bytes")
	}
	if t.RMAP == nil {
		given := []bool{t.MemoryAddress != nil, t.Key != nil, t.Verify != nil, t.Reply != nil, t.Data != nil, t.Timeout != 0, t.Retries != 0}
		if i := slices.Index(given, true); i >= 0 {
			key := []string{"memory_address", "key", "verify", "reply", "data", "timeout", "retries"}[i]
			return 0, nil, t.key(key).errorf("%s is for RMAP: add rmap with read, write or rmw, or remove it", key)
		}
		return *t.Size, nil, nil
	}
	transfer := &config.Transfer{
		Operation: *t.RMAP, Address: valueOr(t.MemoryAddress, 0), Key: valueOr(t.Key, 0),
		Verify: valueOr(t.Verify, false), NoReply: !valueOr(t.Reply, true), Data: slices.Clone(t.Data),
	}
	size, err := t.transferSize()
	switch {
	case err != nil:
		return 0, nil, err
	case transfer.NoReply && transfer.Operation != config.Write:
		return 0, nil, t.key("reply").errorf("reply: only a write can go without one: remove the key")
	case transfer.NoReply && (t.Timeout != 0 || t.Retries != 0):
		return 0, nil, t.key("reply").errorf("reply: timeout and retries wait for a reply: remove them, or this key")
	case transfer.Verify && transfer.Operation == config.Read:
		return 0, nil, t.key("verify").errorf("verify: a read has no data to verify: remove the key")
	}
	return size, transfer, nil
}

func (t *Traffic) transferSize() (spw.Size, error) {
	size, at, modifies := valueOr(t.Size, 0), t.key("size"), *t.RMAP == config.ReadModifyWrite
	if t.Data != nil {
		size, at = spw.Size(len(t.Data)), t.key("data")
		switch {
		case *t.RMAP == config.Read:
			return 0, at.errorf("data: a read sends none: give size instead")
		case modifies && size%2 != 0:
			return 0, at.errorf("data: rmw takes the data and then a mask as long: give 2, 4, 6 or 8 bytes")
		case modifies:
			size /= 2
		}
	}
	switch {
	case valueOr(t.Size, size) != size:
		return 0, t.key("size").errorf("size: the data makes it %d: remove size", size)
	case modifies && (size < 1 || size > 4):
		return 0, at.errorf("rmw cannot change %d bytes: give a size from 1 to 4", size)
	case size > maxTransfer:
		return 0, at.errorf("size: the limit of an RMAP transfer is one byte under 16MiB: give %d or less", maxTransfer)
	}
	return size, nil
}
