package port

import (
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// charLog is a wire's N-Chars by number, without their times.
type charLog struct {
	bytes []byte
	runs  []charRun
}

// charRun is data of one origin, or one end marker.
type charRun struct {
	first, end int
	kind       spw.SymbolKind
	piece      spw.Piece // its Data is the log's bytes
}

// shortRun is the length below which runs are merged, though a piece forgets its sum by that.
const shortRun = 32

func (l *charLog) emptied() charLog { return charLog{l.bytes[:0], l.runs[:0]} }

func (l *charLog) len() int { return len(l.bytes) }

// extends reports whether so many characters of an origin go into the last run.
func (l *charLog) extends(kind spw.SymbolKind, origin spw.Origin, n int) bool {
	if len(l.runs) == 0 || kind != spw.Data || n >= shortRun {
		return false
	}
	last := &l.runs[len(l.runs)-1]
	if last.kind != spw.Data || last.end-last.first >= shortRun || last.piece.Origin != origin {
		return false
	}
	last.end += n
	return true
}

func (l *charLog) addRun() *charRun {
	l.runs = lengthen(l.runs, len(l.runs)+1, mostRuns)
	return &l.runs[len(l.runs)-1]
}

func (l *charLog) addChar(c *Char) {
	if !l.extends(c.Symbol.Kind, c.Origin, 1) {
		*l.addRun() = charRun{l.len(), l.len() + 1, c.Symbol.Kind, spw.Piece{Origin: c.Origin}}
	}
	l.bytes = lengthen(l.bytes, l.len()+1, mostChars)
	l.bytes[l.len()-1] = c.Symbol.Byte
}

func (l *charLog) add(kind spw.SymbolKind, piece *spw.Piece) {
	if !l.extends(kind, piece.Origin, len(piece.Data)) {
		*l.addRun() = charRun{l.len(), l.len() + len(piece.Data), kind, *piece}
	}
	end := l.len()
	l.bytes = lengthen(l.bytes, end+len(piece.Data), mostChars)
	copy(l.bytes[end:], piece.Data)
}

// find is the place of the run that holds a character, which is mostly near the end.
func (l *charLog) find(i int) int {
	place := len(l.runs) - 1
	for l.runs[place].first > i {
		place--
	}
	return place
}

// cut is the part of a run that lies from first to before end.
func (l *charLog) cut(r *charRun, first, end int, into *spw.Piece) {
	if first <= r.first && r.end <= end && r.end-r.first >= 2*shortRun { // so it was never merged
		*into = r.piece
	} else {
		*into = spw.Piece{Origin: r.piece.Origin}
	}
	into.Data = l.bytes[max(first, r.first):min(end, r.end)]
}

func (l *charLog) char(i int) Char {
	r := &l.runs[l.find(i)]
	return Char{Origin: r.piece.Origin, Symbol: spw.Symbol{Kind: r.kind, Byte: l.bytes[i]}}
}

// queue adds a wire's characters from first to before end to a queue, as they
// arrive or as its router forwards them.
func (w *stream) queue(q *ring.Queue[Char], first, end int, forwarded bool) {
	if first >= end {
		return
	}
	for place := w.chars.find(first); first < end; place++ {
		r := &w.chars.runs[place]
		origin, delay := r.piece.Origin, spw.Time(0)
		if forwarded {
			origin, delay = origin.Onward(), w.intake.Delay
		}
		for last := min(end, r.end); first < last; first++ {
			c := q.Add()
			c.At, c.Origin, c.Symbol = w.arrivals[first]+delay, origin, spw.Symbol{Kind: r.kind, Byte: w.chars.bytes[first]}
		}
	}
}

// fetch has the wire's log hold its first so many characters, which must have started.
// They come from its backlog, and then from upstream or from its host.
func (s *Streams) fetch(w *stream, end int) {
	log := &w.chars
	for i := log.len(); i < min(end, w.supplied); i++ {
		log.addChar(w.from.flow.backlog.At(i - w.started))
	}
	if log.len() >= end {
		return
	}
	if up := w.upstream; up != nil {
		first, end := log.len()-w.offset, end-w.offset
		s.fetch(up, end)
		for place := up.chars.find(first); first < end; place++ {
			r := &up.chars.runs[place]
			up.chars.cut(r, first, end, &s.piece)
			s.piece.Origin, first = s.piece.Origin.Onward(), r.end
			log.add(r.kind, &s.piece)
		}
		return
	}
	for source := w.fromHost.(StreamEnd); log.len() < end; {
		source.GivePiece(w.from, end-log.len(), &s.piece)
		log.add(spw.Data, &s.piece)
	}
}

// hand has the host at a wire's end read its data from first to before end.
func (s *Streams) hand(w *stream, first, end int) {
	sink := w.toHost.(StreamEnd)
	for place := w.chars.find(first); first < end; place++ {
		r := &w.chars.runs[place]
		w.chars.cut(r, first, end, &s.piece)
		sink.TookPiece(w.to, &s.piece)
		first = r.end
	}
}
