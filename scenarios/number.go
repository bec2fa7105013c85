package scenarios

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

// number is a leaf that Go holds as an integer: a count, a time, a rate, a
// size or a keyword.
type number struct {
	parse    func(string) (int64, error) // nil when only words will do
	format   func(int64) string
	min, max int64
	hasUnit  bool
	words    []word // the first word for a value is the one that is written
}

type word struct {
	text  string
	value int64
}

var (
	timeNumber = measured(units.ParseTime, formatTime, 0, maxTime)
	sizeNumber = measured(units.ParseSize, units.FormatSize, 0, maxPacket)
	kindNumber = keywordsOf(model.FaultKinds()...)
	idNumber   = counted(spw.MostIDs - 1)
	boolNumber = keywords("false no off", "true yes on")
)

var numbers = map[reflect.Type]number{
	reflect.TypeFor[bool]():                 boolNumber,
	reflect.TypeFor[byte]():                 counted(math.MaxUint8),
	reflect.TypeFor[int]():                  counted(math.MaxInt32),
	reflect.TypeFor[int64]():                counted(math.MaxInt64),
	reflect.TypeFor[spw.PortNumber]():       counted(int64(spw.MaxPort)),
	reflect.TypeFor[spw.Address]():          counted(math.MaxUint8),
	reflect.TypeFor[Priority]():             counted(math.MaxUint8).or("low", 0).or("high", math.MaxUint8),
	reflect.TypeFor[config.MemoryAddress](): {parse: units.ParseInt, format: formatHex, max: memorySpace - 1},
	reflect.TypeFor[spw.Time]():             timeNumber,
	reflect.TypeFor[Watchdog]():             timeNumber.or("off", 0).or("false", 0),
	reflect.TypeFor[Period]():               measured(units.ParseTime, formatTime, spw.Nanosecond, maxTime).or("asap", int64(ASAP)),
	reflect.TypeFor[spw.Rate]():             measured(units.ParseRate, spw.Rate.String, minRate, maxRate),
	reflect.TypeFor[spw.Size]():             sizeNumber,

	reflect.TypeFor[signalling.Scheme]():  keywordsOf(signalling.Schemes()...),
	reflect.TypeFor[config.Standard]():    keywords("2008", "rev1 rev.1"),
	reflect.TypeFor[config.RouterModel](): keywordsOf(config.Generic, config.GR740, config.GR718B),
	reflect.TypeFor[TimerPreset]():        keywords("nominal", "shortest", "longest", "drawn"),
	reflect.TypeFor[RouterEvent]():        keywords("link_error", "spill", "invalid_address", "link_start"),
	reflect.TypeFor[Shape]():              keywords("line", "ring", "star", "tree", "mesh", "torus"),
	reflect.TypeFor[Power]():              keywords("on true yes", "off false no"),
	reflect.TypeFor[Quirk]():              keywords("non_atomic_isr", "reset_on_disconnect", "queue_while_down"),
	reflect.TypeFor[CodePriority]():       keywords("acks", "interrupts"),
	reflect.TypeFor[ISRLayout]():          keywords("shared", "per_link"),
	reflect.TypeFor[RouteMode]():          keywords("adaptive group any", "multicast all"),
	reflect.TypeFor[Marker]():             keywords("eop", "eep"),
	reflect.TypeFor[Mode]():               keywords("ack", "unack"),
	reflect.TypeFor[config.Support]():     keywords("full", "unack_only", "ignore", "legacy"),
	reflect.TypeFor[config.CodeOrder]():   keywords("fifo", "round_robin", "lowest_id"),
	reflect.TypeFor[config.Start]():       keywords("start", "auto", "disabled"),
	reflect.TypeFor[config.Operation]():   keywords("read", "write", "rmw"),
	reflect.TypeFor[model.FaultKind]():    kindNumber,
	reflect.TypeFor[model.SymbolClass]():  keywordsOf(model.InterruptClass, model.AckClass, model.TimeCodeClass, model.DataClass, model.EOPClass),
}

func counted(most int64) number {
	return number{parse: units.ParseInt, format: func(n int64) string { return strconv.FormatInt(n, 10) }, max: most}
}

func measured[T ~int64](parse func(string) (T, error), format func(T) string, least, most T) number {
	return number{
		parse:  func(s string) (int64, error) { v, err := parse(s); return int64(v), err },
		format: func(n int64) string { return format(T(n)) },
		min:    int64(least), max: int64(most), hasUnit: true,
	}
}

// keywords numbers its arguments from 0. Each is a word and its synonyms.
func keywords(values ...string) number {
	n := counted(-1)
	n.parse = nil
	for value, synonyms := range values {
		for text := range strings.FieldsSeq(synonyms) {
			n = n.or(text, int64(value))
		}
	}
	return n
}

func keywordsOf[T fmt.Stringer](values ...T) number {
	var texts []string
	for _, v := range values {
		texts = append(texts, v.String())
	}
	return keywords(texts...)
}

func (n number) or(text string, value int64) number {
	n.words = append(slices.Clip(n.words), word{text, value})
	return n
}

func formatHex(n int64) string { return fmt.Sprintf("%#x", n) }

func formatTime(t spw.Time) string {
	if t > 0 && t%spw.Day == 0 {
		return fmt.Sprintf("%dd", t/spw.Day)
	}
	return t.String()
}

// choices lists the words, without their synonyms.
func (n number) choices() []string {
	var texts []string
	for _, w := range n.words {
		if n.text(w.value) == w.text {
			texts = append(texts, w.text)
		}
	}
	return texts
}

func (n number) value(text string) (int64, error) {
	for _, w := range n.words {
		if strings.EqualFold(strings.TrimSpace(text), w.text) {
			return w.value, nil
		}
	}
	if n.parse == nil {
		return 0, unknownWord(text, n.choices())
	}
	value, err := n.parse(text)
	switch {
	case err == nil:
		return value, n.check(value)
	case len(n.words) > 0:
		return 0, fmt.Errorf("%w; or write %s", err, either(n.choices()))
	}
	return 0, err
}

func (n number) check(value int64) error {
	switch {
	case n.min <= value && value <= n.max, slices.ContainsFunc(n.words, func(w word) bool { return w.value == value }):
		return nil
	case n.parse == nil:
		return unknownWord(n.format(value), n.choices())
	case value < n.min:
		return fmt.Errorf("%s is below the limit: give %s or more", n.format(value), n.format(n.min))
	}
	return fmt.Errorf("%s is past the limit: give %s or less", n.format(value), n.format(n.max))
}

func (n number) text(value int64) string {
	for _, w := range n.words {
		if w.value == value {
			return w.text
		}
	}
	return n.format(value)
}

func (n number) read(from *node, to reflect.Value) error {
	text, err := scalarText(from)
	if err != nil {
		return err
	}
	value, err := n.value(text)
	switch {
	case to.CanInt():
		to.SetInt(value)
	case to.CanUint():
		to.SetUint(uint64(value))
	default:
		to.SetBool(value != 0)
	}
	return err
}

func (n number) write(v reflect.Value) string { return n.text(integer(v)) }

func integer(v reflect.Value) int64 {
	switch {
	case v.CanInt():
		return v.Int()
	case v.CanUint():
		return int64(v.Uint())
	case v.Bool():
		return 1
	}
	return 0
}
