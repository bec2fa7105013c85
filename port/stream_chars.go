package port

import "github.com/spwemu/spwemu/internal/ring"

// deliver hands the host at the end of a chain of wires what it has read, and has the
// host at its start give what it has sent. Of that, s.given gets what some queue is
// left holding.
func (s *Streams) deliver(last *stream) {
	head, shift := last, 0 // the last wire's number for a character, less the head's
	for head.upstream != nil {
		head, shift = head.upstream, shift+head.offset
	}
	s.given, s.firstGiven = s.given[:0], head.supplied
	read := 0
	if direct := last.taken - lookBack - shift - head.supplied; direct > 0 && head.end > head.supplied {
		source, gives := head.fromHost.(StreamEnd)
		if sink, takes := last.toHost.(StreamEnd); gives && takes {
			s.hand(last, 0, head.supplied+shift)
			read, s.firstGiven = last.taken-lookBack, head.supplied+direct
			s.work.Poured += direct
			for hops := last.hops(); direct > 0; {
				source.GivePiece(head.from, direct, &s.piece)
				s.piece.Origin = s.piece.Origin.OnwardBy(hops)
				sink.TookPiece(last.to, &s.piece)
				direct -= len(s.piece.Data)
			}
		}
	}
	if n := head.fed() - s.firstGiven; n > 0 {
		s.given = head.fromHost.Give(head.from, s.given, n)
	}
	s.hand(last, read, last.taken)
}

// hand has a wire's host read the characters from first to before end.
func (s *Streams) hand(w *stream, first, end int) {
	if first < end {
		s.chars = s.appendChars(s.chars[:0], w, first, end)
		w.toHost.Took(w.to, s.chars, w.arrivals[end-1])
	}
}

// hops counts the routers that a chain passes up to this wire.
func (w *stream) hops() (n int) {
	for ; w.upstream != nil; w = w.upstream {
		n++
	}
	return n
}

// appendChars appends a wire's N-Chars from first to before end, wherever they
// were as the span began. Their times mean nothing.
func (s *Streams) appendChars(chars []Char, w *stream, first, end int) []Char {
	for hops := 0; first < end; hops++ {
		from := len(chars)
		if first < w.supplied {
			chars = appendPart(chars, &w.to.flow.received, first, end)
			chars = append(chars, part(w.onCable, first-w.buffered, end-w.buffered)...)
			chars, first = appendPart(chars, &w.from.flow.backlog, first-w.sent, end-w.sent), w.supplied
		}
		if first < end && w.upstream == nil {
			chars, first = append(chars, s.given[first-s.firstGiven:end-s.firstGiven]...), end
		}
		if fresh := chars[from:]; hops > 0 {
			for i := range fresh {
				fresh[i].Origin = fresh[i].Origin.OnwardBy(hops)
			}
		}
		first, end, w = first-w.offset, end-w.offset, w.upstream
	}
	return chars
}

// appendPart appends those of a queue's characters that lie from first to before end.
func appendPart(chars []Char, q *ring.Queue[Char], first, end int) []Char {
	if first >= q.Len() || end <= 0 {
		return chars
	}
	halves := q.Halves()
	chars = append(chars, part(halves[0], first, end)...)
	return append(chars, part(halves[1], first-len(halves[0]), end-len(halves[0]))...)
}

// part is chars[first:end], as far as there are such.
func part(chars []Char, first, end int) []Char {
	end = max(0, min(end, len(chars)))
	return chars[max(0, min(first, end)):end]
}
