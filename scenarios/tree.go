package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

var tooDeep = fmt.Sprintf("the nesting passes the limit of %d levels: flatten it", maxDepth)

// expander makes nodes of the library's tree. It puts each alias's content in
// its place, shared and not copied, and works in merge keys.
type expander struct {
	from    origin
	anchors map[*yaml.Node]anchor
	bytes   int // so far, with aliases written out
}

// anchor is a node that aliases may name, and what it takes up written out.
type anchor struct {
	node
	bytes, levels int
}

func newExpander(from origin) *expander {
	return &expander{from: from, anchors: map[*yaml.Node]anchor{}}
}

func kindOfNode(n *yaml.Node) nodeKind {
	switch {
	case n.Kind == yaml.SequenceNode:
		return sequence
	case n.Kind == yaml.MappingNode:
		return mapping
	case n.Tag == "!!null":
		return null
	case n.Tag == "!!merge":
		return mergeKey
	default:
		return plain
	}
}

func (x *expander) errorf(at *yaml.Node, format string, args ...any) error {
	var n node
	n.line, n.column = x.from.locate(at.Line, at.Column)
	return place{&n}.errorf(format, args...)
}

// expand also returns the levels of n, which is at this depth.
func (x *expander) expand(n *yaml.Node, depth int) (out node, levels int, err error) {
	start := x.bytes
	if n.Kind == yaml.AliasNode {
		known, ok := x.anchors[n.Alias]
		if !ok {
			return out, 0, x.errorf(n, "the alias %s is inside its own anchor: move it out", show(n.Value))
		}
		out, x.bytes, levels = known.node, x.bytes+known.bytes, known.levels
	} else {
		out = node{body: plainBody, text: n.Value}
		if kind := kindOfNode(n); kind != plain {
			out.body = &body{kind, make([]node, 0, len(n.Content))}
		}
		out.line, out.column = x.from.locate(n.Line, n.Column)
		if x.bytes += max(len(n.Value), 1); n.Kind != yaml.ScalarNode {
			levels = 1
		}
	}
	switch {
	case depth-1+levels > maxDepth:
		return out, 0, x.errorf(n, "%s", tooDeep)
	case x.bytes > maxFile:
		return out, 0, x.errorf(n, "with its aliases written out, the scenario passes the limit of 16 MiB: use fewer aliases")
	}
	for _, child := range n.Content {
		item, below, err := x.expand(child, depth+1)
		if err != nil {
			return out, 0, err
		}
		levels = max(levels, below+1)
		// A dash with nothing after it is what is left of an item that was cut.
		if out.kind == mapping || !isNull(&item) || item.text != "" {
			out.content = append(out.content, item)
		}
	}
	if n.Kind == yaml.MappingNode {
		err = merge(&out)
	}
	if n.Anchor != "" {
		x.anchors[n] = anchor{out, x.bytes - start, levels}
	}
	return out, levels, err
}

// merge replaces each << key with the pairs that it brings and n lacks.
func merge(n *node) error {
	if !slices.ContainsFunc(n.content, func(key node) bool { return key.kind == mergeKey }) {
		return nil
	}
	var own, sources []node
	seen := map[string]bool{}
	for key, value := range pairs(n) {
		if key.kind == mergeKey {
			sources = append(sources, items(value)...)
		} else {
			own, seen[strings.ToLower(key.text)] = append(own, *key, *value), true
		}
	}
	for _, source := range sources {
		if source.kind != mapping {
			return place{&source}.errorf("<< merges mappings: give it the alias of one, like *name")
		}
		before := len(own)
		for key, value := range pairs(&source) {
			if !seen[strings.ToLower(key.text)] {
				own = append(own, *key, *value)
			}
		}
		for i := before; i < len(own); i += 2 {
			seen[strings.ToLower(own[i].text)] = true
		}
	}
	n.content = own
	return nil
}
