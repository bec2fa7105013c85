package scenarios

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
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
type place struct{ node *node }

type (
	placed    interface{ where() place }
	placeable interface{ setPlace(*node) }
)

func (p place) where() place { return p }

func (p *place) setPlace(n *node) { p.node = n }

// key is the place of a key's value or, failing that, p.
func (p place) key(name string) place {
	if p.node != nil && p.node.kind == mapping {
		for key, value := range pairs(p.node) {
			if strings.EqualFold(key.text, name) {
				return place{value}
			}
		}
	}
	return p
}

// item is the place of an item of a list or, failing that, p.
func (p place) item(i int) place {
	if p.node != nil && p.node.kind == sequence && i < len(p.node.content) {
		return place{&p.node.content[i]}
	}
	return p
}

func (p place) errorf(format string, args ...any) error {
	e := &Error{Message: fmt.Sprintf(format, args...)}
	if p.node != nil {
		e.Line, e.Column = int(p.node.line), int(p.node.column)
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
