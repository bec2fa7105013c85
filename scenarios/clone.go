package scenarios

import "reflect"

// Clone is a copy that may be edited without touching d.
func (d *Document) Clone() *Document {
	clone := *d
	unshare(reflect.ValueOf(&clone).Elem(), true)
	return &clone
}

// withoutPlaces is a copy that knows of no file.
func withoutPlaces[T any](v T) T {
	unshare(reflect.ValueOf(&v).Elem(), false)
	return v
}

// unshare replaces what v points to with copies. Places that are kept stay
// shared, since nothing changes them.
func unshare(v reflect.Value, keepPlaces bool) {
	if !v.CanSet() || v.IsZero() {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(copyOf(v.Elem(), keepPlaces).Addr())
	case reflect.Slice:
		v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		for i := range v.Len() {
			unshare(v.Index(i), keepPlaces)
		}
	case reflect.Map:
		clone := reflect.MakeMapWithSize(v.Type(), v.Len())
		for key, value := range v.Seq2() {
			clone.SetMapIndex(key, copyOf(value, keepPlaces))
		}
		v.Set(clone)
	case reflect.Struct:
		if p, ok := v.Addr().Interface().(placeable); ok && !keepPlaces {
			p.setPlace(nil)
		}
		for i := range v.NumField() {
			unshare(v.Field(i), keepPlaces)
		}
	default:
	}
}

func copyOf(v reflect.Value, keepPlaces bool) reflect.Value {
	clone := reflect.New(v.Type()).Elem()
	clone.Set(v)
	unshare(clone, keepPlaces)
	return clone
}
