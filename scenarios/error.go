package scenarios

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"
)

// Error is a mistake in a scenario.
type Error struct {
	File         string
	Line, Column int    // from 1; 0 when the mistake has no place in a file
	Message      string // what is wrong, and the remedy
}

func (e *Error) Error() string {
	file := e.File
	if strings.ContainsFunc(file, unicode.IsControl) {
		file = strconv.Quote(file)
	}
	switch {
	case e.Line > 0:
		return fmt.Sprintf("%s:%d:%d: %s", file, e.Line, e.Column, e.Message)
	case file != "":
		return file + ": " + e.Message
	}
	return e.Message
}

// place is where a part of a Document was read. Each struct has its own, so
// errors keep their lines when entries are moved or dropped.
type place struct{ node *yaml.Node }

type placed interface{ where() place }

func (p place) where() place { return p }

func (p *place) setPlace(n *yaml.Node) { p.node = n }

// key is the place of a key's value or, failing that, p.
func (p place) key(name string) place {
	if p.node != nil && p.node.Kind == yaml.MappingNode {
		for key, value := range pairs(p.node) {
			if strings.EqualFold(key.Value, name) {
				return place{value}
			}
		}
	}
	return p
}

// item is the place of an item of a list or, failing that, p.
func (p place) item(i int) place {
	if p.node != nil && p.node.Kind == yaml.SequenceNode && i < len(p.node.Content) {
		return place{p.node.Content[i]}
	}
	return p
}

func (p place) errorf(format string, args ...any) error {
	e := &Error{Message: fmt.Sprintf(format, args...)}
	if p.node != nil {
		e.Line, e.Column = p.node.Line, p.node.Column
	}
	return e
}

// wrap gives an error, if there is one, this place and a subject.
func (p place) wrap(subject string, err error) error {
	if err == nil {
		return nil
	}
	return p.errorf("%s: %v", subject, err)
}

// inFile names the file in an error that came from errorf.
func inFile(file string, err error) error {
	e := &Error{File: file, Message: err.Error()}
	if placed, ok := err.(*Error); ok { //nolint:errorlint // a wrapped Error would lose its wrapping
		e.Line, e.Column, e.Message = placed.Line, placed.Column, placed.Message
	}
	return e
}

// show quotes a user's text, and cuts it if it is long.
func show(text string) string {
	const most = 80
	if len(text) > most {
		return fmt.Sprintf("%.*q...", most, text)
	}
	return strconv.Quote(text)
}
