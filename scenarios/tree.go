package scenarios

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

var tooDeep = fmt.Sprintf("the nesting passes the limit of %d levels: flatten it", maxDepth)

// bulk is what a node would take up with its aliases written out.
type bulk struct{ bytes, levels int }

// expander puts each alias's node in its place, shared and not copied, and
// works in merge keys. It visits each node of the file once.
type expander struct {
	anchors map[*yaml.Node]bulk
	bytes   int // so far, with aliases written out
}

// expand returns the levels of n, which is at this depth.
func (x *expander) expand(n *yaml.Node, depth int) (int, error) {
	start, levels := x.bytes, 0
	if n.Kind == yaml.AliasNode {
		known, ok := x.anchors[n.Alias]
		if !ok {
			return 0, place{n}.errorf("the alias %s is inside its own anchor: move it out", show(n.Value))
		}
		x.bytes, levels = x.bytes+known.bytes, known.levels
	} else {
		x.bytes += max(len(n.Value), 1)
		if n.Kind != yaml.ScalarNode {
			levels = 1
		}
	}
	switch {
	case depth-1+levels > maxDepth:
		return 0, place{n}.errorf("%s", tooDeep)
	case x.bytes > maxFile:
		return 0, place{n}.errorf("with its aliases written out, the scenario passes the limit of 16 MiB: use fewer aliases")
	}
	for i, child := range n.Content {
		below, err := x.expand(child, depth+1)
		if err != nil {
			return 0, err
		}
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
		}
		levels = max(levels, below+1)
	}
	if n.Anchor != "" {
		x.anchors[n] = bulk{x.bytes - start, levels}
	}
	if n.Kind == yaml.MappingNode {
		return levels, merge(n)
	}
	// A dash with nothing after it is what is left of an item that was cut.
	n.Content = slices.DeleteFunc(n.Content, func(item *yaml.Node) bool { return isNull(item) && item.Value == "" })
	return levels, nil
}

// merge replaces each << key with the pairs that it brings and n lacks.
func merge(n *yaml.Node) error {
	if !slices.ContainsFunc(n.Content, isMergeKey) {
		return nil
	}
	var own, sources []*yaml.Node
	seen := map[string]bool{}
	for key, value := range pairs(n) {
		if isMergeKey(key) {
			sources = append(sources, items(value)...)
		} else {
			own, seen[strings.ToLower(key.Value)] = append(own, key, value), true
		}
	}
	for _, source := range sources {
		if source.Kind != yaml.MappingNode {
			return place{source}.errorf("<< merges mappings: give it the alias of one, like *name")
		}
		before := len(own)
		for key, value := range pairs(source) {
			if !seen[strings.ToLower(key.Value)] {
				own = append(own, key, value)
			}
		}
		for i := before; i < len(own); i += 2 {
			seen[strings.ToLower(own[i].Value)] = true
		}
	}
	n.Content = own
	return nil
}

func isMergeKey(n *yaml.Node) bool { return n.Tag == "!!merge" }

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

// pairs yields the keys and values of a mapping.
func pairs(n *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		for i := 0; i+1 < len(n.Content); i += 2 {
			if !yield(n.Content[i], n.Content[i+1]) {
				return
			}
		}
	}
}

// items is the items of a list. Anything else is a list of one.
func items(n *yaml.Node) []*yaml.Node {
	if n.Kind == yaml.SequenceNode {
		return n.Content
	}
	return []*yaml.Node{n}
}
