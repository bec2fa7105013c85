package scenarios

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// The YAML library holds the whole tree of what it reads, at up to 100 times
// the size of the text. So a long list is handed to it a piece at a time.
//
// The cuts are only guesses, and the library checks them: each piece must be a
// list, and what is left must have a list where the pieces were taken from. If
// that fails, or the text has an anchor, it is read whole.
const pieceSize = 64 << 10

// parseInPieces reports false if the text must be read whole.
func parseInPieces(text string, size int) (node, bool) {
	return pieceReader{size, []listFinder{dashedLists, bracketedLists, dashedLists, bracketedLists}}.parse(text, origin{})
}

// pieceReader has a finder for each level at which lists within lists are cut.
type pieceReader struct {
	size    int
	finders []listFinder
}

func (r pieceReader) parse(text string, from origin) (root node, ok bool) {
	if len(text) <= r.size || len(r.finders) == 0 {
		x := newExpander(from)
		root, err := x.parse(text)
		return root, err == nil && len(x.anchors) == 0
	}
	var rest strings.Builder // the text with each list cut down to its first piece
	at, read, inner := from, 0, pieceReader{r.size, r.finders[1:]}
	later := map[origin][][]node{} // by where the list starts
	for _, list := range r.finders[0](text, r.size) {
		start := at.after(text[read:list.start])
		rest.WriteString(text[read:list.cuts[0]])
		cut := start.after(text[list.start:list.cuts[0]])
		at, read = cut, list.cuts[0]
		for _, end := range append(list.cuts[1:], list.end) {
			piece := text[read:end]
			if text[list.start] == '[' {
				piece = "[" + piece[len(","):] + "]"
			}
			items, ok := inner.parse(piece, at)
			if !ok || items.kind != sequence {
				return root, false
			}
			later[start] = append(later[start], items.content)
			at, read = at.after(text[read:end]), end
		}
		rest.WriteString(cut.blanksTo(at))
	}
	if read > 0 {
		text = rest.String() + text[read:]
	}
	if root, ok = inner.parse(text, from); ok && len(later) > 0 {
		root.extend(later)
	}
	return root, ok && len(later) == 0
}

// extend gives lists their later pieces, and takes those out of the map.
func (n *node) extend(later map[origin][][]node) {
	for i := range n.content {
		n.content[i].extend(later)
	}
	if start := (origin{int(n.line) - 1, int(n.column) - 1}); n.kind == sequence && later[start] != nil {
		n.content = slices.Concat(append([][]node{n.content}, later[start]...)...)
		delete(later, start)
	}
}

// origin is how much of a file comes before a piece: whole lines, and characters of its own.
type origin struct{ lines, columns int }

// locate gives the place in the file of a place in the piece.
func (o origin) locate(line, column int) (int32, int32) {
	if line == 1 {
		column += o.columns
	}
	return int32(o.lines + line), int32(column)
}

func (o origin) after(text string) origin {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		return origin{o.lines + strings.Count(text, "\n"), utf8.RuneCountInString(text[last+1:])}
	}
	return origin{o.lines, o.columns + utf8.RuneCountInString(text)}
}

// blanksTo is white space that leads to a later place.
func (o origin) blanksTo(end origin) string {
	if end.lines > o.lines {
		o.columns = 0
	}
	return strings.Repeat("\n", end.lines-o.lines) + strings.Repeat(" ", end.columns-o.columns)
}
