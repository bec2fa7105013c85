package capture

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/text"
)

// mostListed is how many names a message lists.
const mostListed = 40

// linkSignal is what data and strobe are mostly called. Such names are listed first.
var linkSignal = regexp.MustCompile(`(?i)(data|strobe|[ds]_?(in|out|i|o))(\[|$)`)

// fit is how well a signal's full name answers to one that a user typed.
type fit uint8

const (
	noFit fit = iota
	looseFit
	endFit // it has further scopes in front
	exactFit
)

func fitOf(full, typed string) fit {
	switch before := len(full) - len(typed); {
	case full == typed:
		return exactFit
	case before < 0 || before > 0 && full[before-1] != '.':
		return noFit
	case full[before:] == typed:
		return endFit
	case strings.EqualFold(full[before:], typed):
		return looseFit
	default:
		return noFit
	}
}

// chooser finds the signals that were asked for among those that a file declares.
// S says where the file keeps one: two names may lead to the same.
type chooser[S comparable] struct {
	wanted  []string
	choices [MostSignals]choice[S]
	// A few of the declared names, for a message: those like a wanted one, and the rest.
	alike, others []string
	declared      int
}

type choice[S comparable] struct {
	fit       fit
	source    S
	names     []string // that fit equally
	ambiguous bool
}

// offer shows the chooser a name by which one signal can be asked for.
func (c *chooser[S]) offer(name string, source S) {
	for i, typed := range c.wanted {
		switch best, fit := &c.choices[i], fitOf(name, typed); {
		case fit > best.fit:
			*best = choice[S]{fit: fit, source: source, names: []string{name}}
		case fit == best.fit && fit != noFit && source != best.source:
			if best.ambiguous = true; len(best.names) < mostListed {
				best.names = append(best.names, name)
			}
		}
	}
}

// list notes a name for the message that a wrong one gets.
func (c *chooser[S]) list(name string) {
	c.declared++
	names := &c.others
	if len(c.wanted) == 0 && linkSignal.MatchString(name) || slices.ContainsFunc(c.wanted, func(typed string) bool { return resembles(name, typed) }) {
		names = &c.alike
	}
	if len(*names) < mostListed {
		*names = append(*names, name)
	}
}

// resembles reports whether a name has any part of the one typed.
func resembles(name, typed string) bool {
	parts := strings.FieldsFunc(strings.ToLower(typed), func(r rune) bool { return r == '.' || r == '[' })
	return len(parts) > 0 && strings.Contains(strings.ToLower(name), parts[0])
}

func (c *chooser[S]) foundAll() bool {
	return len(c.wanted) > 0 && !slices.ContainsFunc(c.choices[:len(c.wanted)], func(c choice[S]) bool { return c.fit == noFit })
}

// sources is where each wanted signal is. line is that of the declarations, or 0.
func (c *chooser[S]) sources(line int64) ([]S, error) {
	if len(c.wanted) == 0 {
		return nil, errorAt(0, "say which signals are a wire with --wire DATA,STROBE. %s", c.listing())
	}
	var sources []S
	for i, typed := range c.wanted {
		switch best := c.choices[i]; {
		case best.fit == noFit:
			return nil, errorAt(line, "no signal of one bit is named %q. %s", typed, c.listing())
		case best.ambiguous:
			return nil, errorAt(line, "several signals are named %q: give a name that only one has.%s", typed, indented(best.names))
		case slices.Contains(sources, best.source):
			return nil, errorAt(0, "%q and %q are one signal: give each data and strobe its own", c.wanted[slices.Index(sources, best.source)], typed)
		default:
			sources = append(sources, best.source)
		}
	}
	return sources, nil
}

func (c *chooser[S]) listing() string {
	if c.declared == 0 {
		return "It has no signals: save the capture with data and strobe in it."
	}
	names := slices.Concat(c.alike, c.others)
	if c.declared > mostListed {
		names = append(names[:mostListed], fmt.Sprintf("and %d more", c.declared-mostListed))
	}
	return "Its signals are:" + indented(names)
}

func indented(names []string) string {
	var b strings.Builder
	for _, name := range names {
		b.WriteString("\n  " + text.Plain(name))
	}
	return b.String()
}
