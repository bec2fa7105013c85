package port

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
			for hops := last.hops(); direct > 0; {
				data, origin := source.GiveBytes(head.from, direct)
				sink.TookBytes(last.to, data, origin.OnwardBy(hops))
				direct -= len(data)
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
		for ; first < min(end, w.supplied); first++ {
			chars = append(chars, w.held(first))
		}
		if first < end && w.upstream == nil {
			chars, first = append(chars, s.given[first-s.firstGiven:end-s.firstGiven]...), end
		}
		for i := from; hops > 0 && i < len(chars); i++ {
			chars[i].Origin = chars[i].Origin.OnwardBy(hops)
		}
		first, end, w = first-w.offset, end-w.offset, w.upstream
	}
	return chars
}
