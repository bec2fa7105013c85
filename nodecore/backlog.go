package nodecore

import (
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// backlog holds when each waiting packet of a flow was due, oldest first.
type backlog struct {
	series ring.Queue[series]
	count  int64
}

// series is packets that were due at even gaps, and have consecutive numbers.
type series struct {
	first, last   spw.Time
	count, number int64 // the number is the first's
}

// mostSeries bounds the memory of a flow that interrupts or ticks overload, at a
// node with no queue to do so.
const mostSeries = 4096

func (s *series) gap() spw.Time { return (s.last - s.first) / spw.Time(s.count-1) }

func (b *backlog) newest() *series { return b.series.At(b.series.Len() - 1) }

func (b *backlog) oldest() spw.Time {
	if b.count == 0 {
		return spw.Never
	}
	return b.series.Front().first
}

func (b *backlog) push(due spw.Time, number int64) {
	if b.count > 0 {
		if s := b.newest(); s.number+s.count == number && (s.count == 1 || due-s.last == s.gap()) {
			b.extend(due)
			return
		}
	}
	b.series.Push(series{first: due, last: due, count: 1, number: number})
	b.count++
}

// pushWithin is push for packets that have no number yet. Once there are so many
// series, the packet joins the newest, whose times are then spread evenly.
func (b *backlog) pushWithin(due spw.Time, most int) {
	switch {
	case b.count == 0:
		b.push(due, 0)
	case b.series.Len() < most:
		b.push(due, b.newest().number+b.newest().count)
	default:
		b.extend(due)
	}
}

func (b *backlog) extend(due spw.Time) {
	s := b.newest()
	s.last = due
	s.count++
	b.count++
}

func (b *backlog) pop() (due spw.Time, number int64) {
	s := b.series.Front()
	due, number = s.first, s.number
	b.count--
	if s.count == 1 {
		b.series.Drop()
	} else {
		s.first, s.number, s.count = s.first+s.gap(), s.number+1, s.count-1
	}
	return due, number
}

func (b *backlog) clear() {
	b.series.Clear()
	b.count = 0
}
