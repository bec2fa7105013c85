package scenarios

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// parseYAML gives the one document in text, with aliases and merges worked in.
func parseYAML(text string) (*node, error) {
	if len(text) > pieceSize {
		if root, ok := parseInPieces(text, pieceSize); ok {
			return &root, nil
		}
	}
	root, err := newExpander(origin{}).parse(text)
	return &root, err
}

// parse has the library read all of text at once.
func (x *expander) parse(text string) (node, error) {
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		err := decoder.Decode(&document)
		switch {
		case errors.Is(err, io.EOF) && root == nil:
			return node{}, &Error{Line: 1, Column: 1, Message: "the scenario is empty: `spwemu scenarios redundant-ring` prints one to start from"}
		case errors.Is(err, io.EOF):
			tree, _, err := x.expand(root, 1)
			return tree, err
		case err != nil:
			return node{}, syntaxError(text, err)
		case kindOfNode(document.Content[0]) == null:
		case root != nil:
			return node{}, x.errorf(&document, "a second document starts here: keep one scenario in a file")
		default:
			root = document.Content[0]
		}
	}
}

var syntaxPattern = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)$`)

// syntaxAdvice is keyed by the start of the parser's complaint. The parser
// counts lines from 0 in some of them.
var syntaxAdvice = []struct {
	problem, remedy string
	fromZero        bool
}{
	{"did not find expected ',' or ']'", "close the [ that opens here, and put commas between its items", true},
	{"did not find expected ',' or '}'", "close the { that opens here, and put commas between its keys", true},
	{"did not find expected key", "line up the keys of each mapping, and close its quotes", true},
	{"did not find expected '-'", "line up the dashes of each list, and start each item with one", true},
	{"did not find expected node content", "close every bracket, and quote text that starts with punctuation", true},
	{"did not find expected <document start>", "remove what follows the end of the scenario", true},
	{"mapping values are not allowed", `line the key up with its neighbours, or quote text that has ": " in it`, false},
	{"could not find expected ':'", `write "key: value", with a space after the colon`, false},
	{"found unexpected end of stream", "close the quotes that open here", false},
	{"found unknown escape", "double the backslash, or use single quotes", false},
	{"found character that cannot start", "put the text in quotes", false},
	{"unknown anchor", "define it with & before it is used, or put the text in quotes", false},
}

// syntaxError adds a place and a remedy to the parser's complaint.
func syntaxError(text string, err error) error {
	e := &Error{Line: 1, Column: 1}
	problem, remedy := err.Error(), "check the indentation, quotes and brackets"
	line := 0
	if m := syntaxPattern.FindStringSubmatch(problem); m != nil {
		line, _ = strconv.Atoi(m[1]) // absent on the first line
		problem = m[2]
	}
	for _, advice := range syntaxAdvice {
		if strings.HasPrefix(problem, advice.problem) {
			remedy = advice.remedy
			if advice.fromZero && line > 0 {
				line++
			}
		}
	}
	if len(text) <= maxSearched && vaguePattern.MatchString(problem) {
		line = failingLine(text, err)
	}
	e.Line, e.Message = max(line, 1), fmt.Sprintf("this is not valid YAML (%.120s): %s", problem, remedy)
	if strings.HasPrefix(problem, "exceeded max depth") {
		e.Message = tooDeep
	} else if strings.Contains(problem, "tab character") || strings.HasPrefix(problem, "found character") {
		blameTab(text, e, strings.Contains(problem, "tab character"))
	}
	blamePaste(text, e)
	return e
}

// For these complaints the parser gives the start of the enclosing block, or no
// line. The search for a better one parses the text many times, hence its bound.
var vaguePattern = regexp.MustCompile(`^(did not find expected (key|'-')|unknown anchor)`)

const maxSearched = 1 << 18

// failingLine is the fewest lines of text that draw the same complaint.
func failingLine(text string, complaint error) int {
	lines := strings.SplitAfter(text, "\n")
	return sort.Search(len(lines), func(n int) bool {
		decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines[:n], "")))
		for {
			if err := decoder.Decode(&yaml.Node{}); err != nil {
				return err.Error() == complaint.Error()
			}
		}
	})
}

// blameTab moves an error to the tab that indents its line or, if the parser
// saw one further on, a later line.
func blameTab(text string, e *Error, further bool) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		rest := strings.TrimLeft(line, " ")
		if strings.HasPrefix(rest, "\t") && (number == e.Line || further && number > e.Line) {
			e.Line, e.Column = number, len(line)-len(rest)+1
			e.Message = "this line is indented with a tab, which YAML forbids: indent with spaces"
			return
		}
	}
}

// blamePaste moves an error to a line before it that belongs to another
// notation: a Markdown fence, or a comment of JSON with comments.
func blamePaste(text string, e *Error) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		switch rest := strings.TrimSpace(line); {
		case number > e.Line:
			return
		case strings.HasPrefix(line, "```"):
			*e = Error{Line: number, Column: 1, Message: "this is a Markdown fence, not YAML: remove the line"}
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"):
			*e = Error{Line: number, Column: 1, Message: "this is not a YAML comment: start it with #"}
		}
	}
}
