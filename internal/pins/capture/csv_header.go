package capture

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
)

// longestPreamble is how many lines may come before the first row.
const longestPreamble = 1000

// delimiters are in the order in which they are tried: where there is a
// semicolon, a comma is a decimal one.
const delimiters = "\t;|, "

var (
	rateComment     = regexp.MustCompile(`(?i)^(?:META )?sample ?rate[:=, ;\t"]+([0-9][^,;\t"]*)`)
	channelsComment = regexp.MustCompile(`^Channels \([0-9]+/[0-9]+\):(.*)`)
	timeHeading     = regexp.MustCompile(`^(?:t|time|timestamp|time stamp)(?:$|[ _/]*[\[( _/](?:in )?([^\])]*)[\])]?$)`)
	sampleHeading   = regexp.MustCompile(`^samples?(?:[ _](?:number|index|#))?$`)
	// aside is an empty row or a comment, and not a row that begins with an empty cell or with #N/A.
	aside        = regexp.MustCompile(`^[\t;|, "]*$|^[" ]*(?:[;#]+ [^0-9]|[;#]+$|META |sep=|FRAME-)`)
	rowOfNumbers = regexp.MustCompile(`^[-+0-9.eExXzZuU"\t;|, ]*[0-9][-+0-9.eExXzZuU"\t;|, ]*$`)
)

// csvHeader is what a CSV file says before its first row.
type csvHeader struct {
	line       int64
	delimiter  byte
	headings   []string
	sampleRate Frequency
	// A file of sigrok's names its channels in a comment, and may head each "logic".
	sigrok   bool
	channels []string
}

// read passes over comments and titles, and gives the first row.
func (h *csvHeader) read(s *scanner, wanted []string) (first []byte, err error) {
	named := false
	for line := s.next(lineEnds); line != nil && s.line <= longestPreamble; line = s.next(lineEnds) {
		switch {
		case h.comment(line):
		case named:
			return line, nil
		case h.namesAll(line, wanted):
			h.line, named = s.line, true
		case rowOfNumbers.Match(line):
			h.delimiter = delimiterOf(line)
			h.nameFromComment(len(cellTexts(line, h.delimiter)))
			return line, nil
		default:
			h.line, h.headings = s.line, cellTexts(line, delimiterOf(line))
		}
	}
	return nil, cmp.Or(s.failure(), errorAt(0, "it has no rows of levels: give a capture as VCD, or as CSV with a column for each signal"))
}

func (h *csvHeader) comment(line []byte) bool {
	words := strings.TrimLeft(string(line), `";# `)
	if m := rateComment.FindStringSubmatch(words); m != nil {
		h.sampleRate, _ = ParseFrequency(m[1]) // without it, --sample-rate is asked for
		return true
	}
	if m := channelsComment.FindStringSubmatch(words); m != nil {
		h.sigrok, h.channels = true, cellTexts([]byte(strings.Map(asComma, m[1])), ',')
	}
	return aside.Match(line)
}

// asComma undoes what a spreadsheet does to the commas of a comment.
func asComma(r rune) rune {
	switch r {
	case ';', '\t', '|':
		return ','
	case '"':
		return -1
	}
	return r
}

// namesAll takes a line for the headings if it has every wanted signal.
func (h *csvHeader) namesAll(line []byte, wanted []string) bool {
	if rowOfNumbers.Match(line) && (h.headings != nil || h.sigrok && !slices.Equal(cellTexts(line, delimiterOf(line)), h.channels)) {
		return false // channels may be named 0 and 1
	}
	for _, delimiter := range []byte(delimiters) {
		if headings := cellTexts(line, delimiter); columnsOf(headings, wanted).foundAll() {
			h.delimiter, h.headings = delimiter, headings
			return true
		}
	}
	return false
}

// nameFromComment heads the last columns of a sigrok file with its channels.
func (h *csvHeader) nameFromComment(columns int) {
	switch {
	case !h.sigrok:
	case columns == len(h.channels):
		h.headings = h.channels
	case columns == len(h.channels)+1 && len(h.headings) == columns:
		h.headings = append(h.headings[:1], h.channels...)
	case columns == len(h.channels)+1:
		h.headings = append([]string{"Time"}, h.channels...)
	}
}

func columnsOf(headings, wanted []string) *chooser[int] {
	c := &chooser[int]{wanted: wanted}
	for column, heading := range headings {
		if heading = strings.Join(strings.Fields(heading), " "); heading != "" {
			c.offer(heading, column)
			c.list(heading)
		}
	}
	return c
}

// clock says which column holds the time, or -1 if the rows are counted, and how
// many picoseconds a 1 in it stands for.
func (h *csvHeader) clock(o Options, signals []int) (column int, unit float64, err error) {
	rate := cmp.Or(o.SampleRate, h.sampleRate)
	for column, heading := range h.headings {
		if slices.Contains(signals, column) {
			continue
		}
		heading = strings.Join(strings.Fields(strings.ToLower(strings.ToValidUTF8(heading, "µ"))), " ") // as Latin-1 has it
		m := timeHeading.FindStringSubmatch(heading)
		switch isTime := m != nil || len(heading) > 2 && picoseconds[heading] != 0; {
		case sampleHeading.MatchString(heading) && rate != 0:
			return column, rate.period(), nil
		case !isTime:
		case o.TimeUnit != 0:
			return column, float64(o.TimeUnit), nil
		case h.sigrok && rate != 0 && (m == nil || m[1] == ""):
			return column, sigrokUnit(rate), nil
		case m == nil:
			return column, picoseconds[heading], nil
		case picoseconds[m[1]] != 0:
			return column, picoseconds[m[1]], nil
		default:
			return 0, 0, errorAt(h.line, "the column %q names no unit of time: head it \"Time [s]\", or give the unit with --time-unit, such as 1ns", h.headings[column])
		}
	}
	if rate == 0 {
		return 0, 0, errorAt(h.line, "nothing says when the rows were taken: head a column \"Time [s]\", or give --sample-rate, such as 500MHz")
	}
	return -1, rate.period(), nil
}

// sigrokUnit is what a 1 in sigrok's time column stands for. For each sample it
// adds the period, cut to a whole number of the largest unit that is no longer.
func sigrokUnit(rate Frequency) float64 {
	perSecond := 1.0
	for perSecond < float64(rate) {
		perSecond *= 1000
	}
	return rate.period() / math.Floor(perSecond/float64(rate))
}
