// Package ring is the queue under every FIFO of the emulator. It imports
// nothing of the project, and is the emulator's inside and not for import.
package ring

// Queue is a first-in, first-out ring. The zero value is empty and holds no
// memory, which keeps the unused queues of a large network free. It grows to
// the most that it ever held, so its owner sets the bound.
type Queue[T any] struct {
	items []T // the length is a power of two
	head  uint32
	count uint32
}

// Len is the number of items queued.
func (q *Queue[T]) Len() int { return int(q.count) }

// At points to the i-th oldest item, until the next Push.
func (q *Queue[T]) At(i int) *T { return &q.items[(int(q.head)+i)&(len(q.items)-1)] }

// Front points to the oldest item, until the next Push.
func (q *Queue[T]) Front() *T { return &q.items[q.head] }

// Push adds an item at the back.
func (q *Queue[T]) Push(item T) { *q.Add() = item }

// Add makes room at the back for an item that the caller must fill in whole.
func (q *Queue[T]) Add() *T {
	if q.Full() {
		q.Grow()
	}
	return q.AddWithin()
}

// Cap is how many items the queue can hold before it must grow.
func (q *Queue[T]) Cap() int { return len(q.items) }

// Full reports whether it holds that many.
func (q *Queue[T]) Full() bool { return int(q.count) == len(q.items) }

// AddWithin is Add for a queue that is not Full. It makes no call, so its caller
// can keep all that it has in registers.
func (q *Queue[T]) AddWithin() *T {
	q.count++
	return &q.items[(q.head+q.count-1)&uint32(len(q.items)-1)]
}

// Pop removes the oldest item.
func (q *Queue[T]) Pop() T {
	item := q.items[q.head]
	q.Drop()
	return item
}

// Drop removes the oldest item without reading it.
func (q *Queue[T]) Drop() {
	q.head = (q.head + 1) & uint32(len(q.items)-1)
	if q.count--; q.count == 0 {
		q.head = 0 // so that a queue that is mostly short stays in one cache line
	}
}

// DropMany removes the n oldest items.
func (q *Queue[T]) DropMany(n int) {
	q.head, q.count = (q.head+uint32(n))&uint32(len(q.items)-1), q.count-uint32(n)
}

// Renew is Drop and then Add, for a queue that is not empty.
func (q *Queue[T]) Renew() *T {
	mask := uint32(len(q.items) - 1)
	q.head = (q.head + 1) & mask
	return &q.items[(q.head+q.count-1)&mask]
}

// DropLast removes the n newest items.
func (q *Queue[T]) DropLast(n int) { q.count -= uint32(n) }

// Promote makes the i-th oldest item the oldest, and keeps the order of the rest.
func (q *Queue[T]) Promote(i int) {
	item := *q.At(i)
	for ; i > 0; i-- {
		*q.At(i) = *q.At(i - 1)
	}
	*q.Front() = item
}

// Remove takes out the i-th oldest item and keeps the order of the rest.
func (q *Queue[T]) Remove(i int) T {
	q.Promote(i)
	return q.Pop()
}

// Clear empties the queue and keeps its memory.
func (q *Queue[T]) Clear() { q.head, q.count = 0, 0 }

// Grow doubles the queue's Cap, but skips 16: a queue of codes that has held 9 will hold
// 17 some day, and a run should have done its growing early.
func (q *Queue[T]) Grow() {
	size := max(2, 2*len(q.items))
	if size == 16 {
		size = 32
	}
	items := make([]T, size)
	n := copy(items, q.items[q.head:])
	copy(items[n:], q.items[:q.head])
	q.items, q.head = items, 0
}
