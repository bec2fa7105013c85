package scenarios

import (
	"reflect"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

// The limits that are not in a field's tag.
const (
	maxFile     = 16 << 20
	maxDepth    = 64
	maxDevices  = 10_000
	maxFlows    = 65_535
	maxChanges  = 65_535
	maxHeader   = 10_000 // bytes of a path, or of a list of addresses
	maxTime     = model.Longest
	minRate     = 2 * spw.Mbps
	maxRate     = spw.Gbps
	memorySpace = 1 << 40

	maxPacket   spw.Size = 1 << 30
	maxTransfer spw.Size = 1<<24 - 1 // RMAP's data length has 24 bits
)

// checkLimits holds the numbers and identifiers in v to their limits. The reader has done so
// for a file, but a Document may have been edited or built since.
func (f *form) checkLimits(v reflect.Value, at place, key string, scheme signalling.Scheme) error {
	if f.leaf != nil {
		if n, ok := f.leaf.(number); ok {
			return at.wrap(key, n.check(integer(v)))
		}
		if ids := reflect.TypeFor[spw.IDSet](); v.CanConvert(ids) {
			return at.wrap(key, checkIDs(v.Convert(ids).Interface().(spw.IDSet), v.Type() != ids, scheme))
		}
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer:
		return f.elem.checkLimits(v.Elem(), at, key, scheme)
	case reflect.Slice:
		for i := range v.Len() {
			if err := f.elem.checkLimits(v.Index(i), at.item(i), key, scheme); err != nil {
				return err
			}
		}
	case reflect.Map:
		for _, k := range sortedKeys(v) {
			if err := f.index.check(integer(k)); err != nil {
				return at.wrap(key, err)
			}
			if err := f.elem.checkLimits(v.MapIndex(k), at, key, scheme); err != nil {
				return err
			}
		}
	default:
		at = v.Interface().(placed).where()
		for fd, value := range f.given(v) {
			if err := fd.form.checkLimits(value, at.key(fd.key), fd.key, scheme); err != nil {
				return err
			}
		}
	}
	return nil
}
