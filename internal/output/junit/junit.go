// Package junit writes results as the JUnit XML that CI servers read. It imports
// result, model and text.
//
// It is the emulator's inside and not for import.
package junit

import (
	"encoding/xml"
	"io"
	"strconv"
	"time"
)

// Outcome is how a case ended.
type Outcome uint8

// The outcomes.
const (
	Passed Outcome = iota
	Failed
	// Errored is for what is inconclusive, which must not look like a pass.
	Errored
	Skipped
)

// Suite is one scenario's run or campaign.
type Suite struct {
	Name       string
	Wall       time.Duration
	Properties []Property
	Cases      []Case
	Output     string // the summary, as the command prints it
}

// Property is a fact about a suite, such as its seed.
type Property struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

// Case is one thing that was checked.
type Case struct {
	Name    string
	Outcome Outcome
	Message string // one line on why it did not pass
	Details string
}

type counts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Time     string `xml:"time,attr"`
}

type document struct {
	XMLName xml.Name `xml:"testsuites"`
	counts
	Suite struct {
		counts
		Skipped    int        `xml:"skipped,attr"`
		Properties []Property `xml:"properties>property"`
		Cases      []testCase `xml:"testcase"`
		Output     string     `xml:"system-out,omitempty"`
	} `xml:"testsuite"`
}

type testCase struct {
	Name    string  `xml:"name,attr"`
	Class   string  `xml:"classname,attr"`
	Failure *reason `xml:"failure"`
	Error   *reason `xml:"error"`
	Skipped *reason `xml:"skipped"`
	Output  string  `xml:"system-out,omitempty"`
}

type reason struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

// Write writes the suite as a whole file. Any text is safe in any field.
func (s Suite) Write(w io.Writer) error {
	var doc document
	suite := &doc.Suite
	suite.counts = counts{Name: s.Name, Tests: len(s.Cases), Time: strconv.FormatFloat(s.Wall.Seconds(), 'f', 3, 64)}
	suite.Properties, suite.Output = s.Properties, s.Output
	for _, c := range s.Cases {
		out, why := testCase{Name: c.Name, Class: "spwemu." + s.Name}, &reason{c.Message, c.Details}
		switch c.Outcome {
		case Passed:
			out.Output = c.Details
		case Failed:
			out.Failure = why
			suite.Failures++
		case Errored:
			out.Error = why
			suite.Errors++
		case Skipped:
			out.Skipped = why
			suite.Skipped++
		}
		suite.Cases = append(suite.Cases, out)
	}
	doc.counts = suite.counts
	doc.Name = "spwemu"
	text, err := xml.MarshalIndent(doc, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}
