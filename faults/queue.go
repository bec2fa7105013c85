package faults

// queue is a binary heap. It gives its items by key, and those of one key in the
// order pushed, so that a plan of many faults costs little more for each.
type queue[K ~int64, T any] struct {
	entries []entry[K, T]
	pushed  int
}

type entry[K ~int64, T any] struct {
	key   K
	order int
	item  T
}

func (e *entry[K, T]) before(other *entry[K, T]) bool {
	return e.key < other.key || e.key == other.key && e.order < other.order
}

func (q *queue[K, T]) empty() bool { return len(q.entries) == 0 }

// first is the entry that pop would take from a queue that is not empty.
func (q *queue[K, T]) first() *entry[K, T] { return &q.entries[0] }

// reached reports whether some item's key is at most key.
func (q *queue[K, T]) reached(key K) bool { return !q.empty() && q.first().key <= key }

// firstOr is the least key, or otherwise if there is none.
func (q *queue[K, T]) firstOr(otherwise K) K {
	if q.empty() {
		return otherwise
	}
	return q.first().key
}

func (q *queue[K, T]) push(key K, item T) {
	q.entries = append(q.entries, entry[K, T]{key, q.pushed, item})
	q.pushed++
	for all, i := q.entries, len(q.entries)-1; i > 0 && all[i].before(&all[(i-1)/2]); i = (i - 1) / 2 {
		all[i], all[(i-1)/2] = all[(i-1)/2], all[i]
	}
}

func (q *queue[K, T]) pop() T {
	item, last := q.first().item, len(q.entries)-1
	q.entries[0], q.entries[last] = q.entries[last], entry[K, T]{}
	q.entries = q.entries[:last]
	for all, i := q.entries, 0; 2*i+1 < last; {
		child := 2*i + 1
		if child+1 < last && all[child+1].before(&all[child]) {
			child++
		}
		if !all[child].before(&all[i]) {
			break
		}
		all[i], all[child], i = all[child], all[i], child
	}
	return item
}
