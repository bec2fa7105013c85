package ring

// Halves is the items in order, as two slices that are good until the next Push.
func (q *Queue[T]) Halves() [2][]T {
	head, end := int(q.head), int(q.head+q.count)
	return [2][]T{q.items[head:min(end, len(q.items))], q.items[:max(0, end-len(q.items))]}
}

// DropMany removes the n oldest items.
func (q *Queue[T]) DropMany(n int) {
	q.head, q.count = (q.head+uint32(n))&uint32(len(q.items)-1), q.count-uint32(n)
}
