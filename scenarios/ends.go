package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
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
		if err := checkArrow(text); err != nil {
			return Wire{}, err
		}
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

// otherArrow is two names with a line or an arrow between them that is not ours.
var otherArrow = regexp.MustCompile(`^(.+?)(\s*(?:<[-=]+>?|=+>|[↔⇔←→])\s*|\s+(?:-{2,}>|-{3,}|[-–—=]|<>)\s+)(.+)$`)

// checkArrow refuses such a link, and says how to write it.
func checkArrow(text string) error {
	m := otherArrow.FindStringSubmatch(text)
	if m == nil {
		return nil
	}
	w := Wire{Ends: Ends{strings.TrimSpace(m[1]), strings.TrimSpace(m[3])}}
	left, right := strings.ContainsAny(m[2], "<←"), strings.ContainsAny(m[2], ">→")
	if left && !right {
		w.Ends[0], w.Ends[1] = w.Ends[1], w.Ends[0]
	}
	if w.OneWay = left != right; w.OneWay {
		return fmt.Errorf("%s is not a link: write %s, or in a fault %s for one direction", show(text), show(w.Ends.String()), show(w.String()))
	}
	return fmt.Errorf("%s is not a link: write %s, with two hyphens", show(text), show(w.String()))
}

func readWire(n *node) (Wire, error) {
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

func readEnds(n *node) (Ends, error) {
	w, err := readWire(n)
	if w.OneWay {
		err = fmt.Errorf("a cable runs both ways: write %s", show(w.Ends.String()))
	}
	return w.Ends, err
}

func formatWire(w Wire) string { return quote(w.String()) }

func formatEnds(e Ends) string { return quote(e.String()) }
