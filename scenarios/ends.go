package scenarios

import (
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Ends is the two ends of a link, each a device's name or "name.port".
type Ends [2]string

// Wire is a link, or only its direction from the first end to the second.
type Wire struct {
	Ends   Ends
	OneWay bool
}

const (
	bothWays = " -- "
	oneWay   = " -> "
)

func (w Wire) String() string {
	if w.OneWay {
		return w.Ends[0] + oneWay + w.Ends[1]
	}
	return w.Ends[0] + bothWays + w.Ends[1]
}

func (e Ends) String() string { return Wire{Ends: e}.String() }

func parseWire(text string) (Wire, error) {
	both, one := bothWays, oneWay
	if !strings.Contains(text, both) && !strings.Contains(text, one) {
		both, one = strings.TrimSpace(both), strings.TrimSpace(one)
	}
	switch strings.Count(text, both) + strings.Count(text, one) {
	case 0:
		return Wire{}, fmt.Errorf(`%s is not a link: write it like "a -- b", with two hyphens`, show(text))
	case 1:
	default:
		return Wire{}, fmt.Errorf("%s has more than two ends: list each link on its own", show(text))
	}
	a, b, isBoth := strings.Cut(text, both)
	if !isBoth {
		a, b, _ = strings.Cut(text, one)
	}
	return Wire{Ends{strings.TrimSpace(a), strings.TrimSpace(b)}, !isBoth}, nil
}

func readWire(n *yaml.Node) (Wire, error) {
	texts, err := scalarTexts(n)
	switch {
	case err != nil:
		return Wire{}, err
	case len(texts) == 1:
		return parseWire(texts[0])
	case len(texts) != 2:
		return Wire{}, errors.New(`a link has two ends: write [a, b] or "a -- b"`)
	}
	return Wire{Ends: Ends(texts)}, nil
}

func readEnds(n *yaml.Node) (Ends, error) {
	w, err := readWire(n)
	if w.OneWay {
		err = fmt.Errorf("a cable runs both ways: write %s", show(w.Ends.String()))
	}
	return w.Ends, err
}

func formatWire(w Wire) string { return quote(w.String()) }

func formatEnds(e Ends) string { return quote(e.String()) }
