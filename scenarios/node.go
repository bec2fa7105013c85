package scenarios

import (
	"iter"
	"regexp"
)

// node is a value of a file, and where it stands. A Document keeps its nodes for
// later errors, so they are a fifth the size of the YAML library's.
type node struct {
	*body
	text         string
	line, column int32
}

// body is what few nodes need for themselves: all plain values share one.
type body struct {
	kind    nodeKind
	content []node // a list's items, or a mapping's keys and values in turn
}

var plainBody = &body{kind: plain}

type nodeKind uint8

const (
	plain nodeKind = iota
	null
	mergeKey
	sequence
	mapping
)

func isNull(n *node) bool { return n.kind == null }

// pairs yields the keys and values of a mapping.
func pairs(n *node) iter.Seq2[*node, *node] {
	return func(yield func(key, value *node) bool) {
		for i := 0; i+1 < len(n.content); i += 2 {
			if !yield(&n.content[i], &n.content[i+1]) {
				return
			}
		}
	}
}

// items is the items of a list. Anything else is a list of one.
func items(n *node) []node {
	if n.kind == sequence {
		return n.content
	}
	return []node{*n}
}

var digitsAtComma = regexp.MustCompile(`^[0-9]+,[0-9]`)

// withDecimals joins a number to the next node if only a comma parts them, as
// in 1,5us. Inside brackets YAML takes that for two values.
func (n *node) withDecimals(after []node) (whole *node, split bool) {
	if len(after) == 0 || after[0].line != n.line || int(after[0].column-n.column) != len(n.text)+len(",") {
		return n, false
	}
	joined := *n
	if joined.text += "," + after[0].text; !digitsAtComma.MatchString(joined.text) {
		return n, false
	}
	return &joined, true
}
