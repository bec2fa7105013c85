package scenarios

import (
	"encoding/hex"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/invopop/jsonschema"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

// notation is a leaf that is not one integer.
type notation[T any] struct {
	parse  func(*node) (T, error)
	format func(T) string
	shape  *jsonschema.Schema
}

func (n notation[T]) read(from *node, to reflect.Value) error {
	value, err := n.parse(from)
	to.Set(reflect.ValueOf(value))
	return err
}

func (n notation[T]) write(v reflect.Value) string { return n.format(v.Interface().(T)) }

func (n notation[T]) schema() *jsonschema.Schema { return new(*n.shape) }

var notations = map[reflect.Type]leaf{
	reflect.TypeFor[string]():           notation[string]{scalarText, quote, textSchema},
	reflect.TypeFor[spw.Seed]():         notation[spw.Seed]{scalar(units.ParseSeed), formatSeed, counted(1<<63 - 1).schema()},
	reflect.TypeFor[config.Setting]():   notation[config.Setting]{scalar(parseSetting), formatSetting, settingNumber.schema()},
	reflect.TypeFor[model.Rule]():       notation[model.Rule]{scalar(parseRule), formatRule, wordSchema(ruleNames())},
	reflect.TypeFor[Kinds]():            notation[Kinds]{readKinds, formatKinds, oneOrList(kindOrAll.schema())},
	reflect.TypeFor[Probability]():      notation[Probability]{scalar(parseProbability), formatProbability, typeSchema("number", "string")},
	reflect.TypeFor[Hex]():              notation[Hex]{scalar(parseHex), formatBytes, typeSchema("string", "number")},
	reflect.TypeFor[Base64]():           notation[Base64]{scalar(parseBase64), formatBase64, typeSchema("string")},
	reflect.TypeFor[Extent]():           notation[Extent]{scalar(parseExtent), Extent.String, typeSchema("integer", "string")},
	reflect.TypeFor[spw.IDSet]():        notation[spw.IDSet]{readIDs, formatIDs, idsSchema},
	reflect.TypeFor[spw.TimeValueSet](): notation[spw.TimeValueSet]{readTimeValues, formatTimeValues, idsSchema},
	reflect.TypeFor[Sizes]():            notation[Sizes]{scalar(parseSizes), Sizes.String, &jsonschema.Schema{Type: "string", Pattern: `\.\.`}},
	reflect.TypeFor[Mask]():             notation[Mask]{readMask, formatMask, anyOf(boolNumber.schema(), idsSchema)},
	reflect.TypeFor[Ends]():             notation[Ends]{readEnds, formatEnds, endsSchema},
	reflect.TypeFor[Wire]():             notation[Wire]{readWire, formatWire, endsSchema},
}

// scalarText is a value as it was typed, so that no, 1.10 and 007 stay names.
func scalarText(n *node) (string, error) {
	switch n.kind {
	case sequence:
		return "", errors.New("a list is not allowed here: give one value")
	case mapping:
		return "", errors.New("a mapping is not allowed here: give a plain value, in quotes if it has a colon")
	default:
		return n.text, nil
	}
}

func scalar[T any](parse func(string) (T, error)) func(*node) (T, error) {
	return func(n *node) (value T, err error) {
		text, err := scalarText(n)
		if err != nil {
			return value, err
		}
		return parse(strings.TrimSpace(text))
	}
}

func formatSeed(s spw.Seed) string { return strconv.FormatUint(uint64(s), 10) }

// Some tools write off as false, hence the synonym.
var settingNumber = timeNumber.or("auto", -int64(config.Auto)).or("off", -int64(config.Off)).or("false", -int64(config.Off))

func parseSetting(text string) (config.Setting, error) {
	n, err := settingNumber.value(text)
	if n < 0 {
		return config.Setting{Choice: config.Choice(-n)}, err
	}
	return config.Setting{Choice: config.Given, Value: spw.Time(n)}, err
}

func formatSetting(s config.Setting) string {
	if s.Choice == config.Given {
		return formatTime(s.Value)
	}
	return settingNumber.text(-int64(s.Choice))
}

func ruleNames() []string {
	var names []string
	for _, rule := range model.Rules() {
		names = append(names, string(rule))
	}
	return names
}

func parseRule(text string) (model.Rule, error) {
	if rule := model.Rule(strings.ToLower(text)); slices.Contains(model.Rules(), rule) {
		return rule, nil
	}
	return "", unknownWord(text, ruleNames())
}

func formatRule(rule model.Rule) string { return quote(string(rule)) }

// Kinds is some kinds of fault.
type Kinds []model.FaultKind

const allKinds = -1

var kindOrAll = kindNumber.or("all", allKinds)

// ParseKinds reads the names of kinds of fault, or "all". The result has each
// kind once, in the order of model.FaultKinds.
func ParseKinds(names []string) (Kinds, error) {
	named := map[int64]bool{}
	for _, name := range names {
		kind, err := kindOrAll.value(name)
		if err != nil {
			return nil, err
		}
		named[kind] = true
	}
	if len(named) == 0 {
		return nil, errors.New("no kind of fault is named: name one, or write all")
	}
	return slices.DeleteFunc(model.FaultKinds(), func(k model.FaultKind) bool {
		return !named[int64(k)] && (!named[allKinds] || k.Traits().OnlyByName)
	}), nil
}

func readKinds(n *node) (Kinds, error) {
	names, err := scalarTexts(n)
	if err != nil {
		return nil, err
	}
	return ParseKinds(names)
}

func formatKinds(kinds Kinds) string {
	var names []string
	for _, k := range kinds {
		names = append(names, kindNumber.text(int64(k)))
	}
	return bracket(names)
}

// scalarTexts reads one value, or a list of them.
func scalarTexts(n *node) ([]string, error) {
	var texts []string
	for _, item := range items(n) {
		text, err := scalarText(&item)
		if err != nil {
			return nil, err
		}
		texts = append(texts, text)
	}
	return texts, nil
}

// Probability is a chance above 0, and at most 1.
type Probability float64

func (p Probability) valid() bool { return p > 0 && p <= 1 }

func parseProbability(text string) (Probability, error) {
	p, err := strconv.ParseFloat(text, 64)
	if err != nil || !Probability(p).valid() {
		return 0, fmt.Errorf("%s is not a probability: give a number above 0 and at most 1, like 1e-6", show(text))
	}
	return Probability(p), nil
}

func formatProbability(p Probability) string { return strconv.FormatFloat(float64(p), 'g', -1, 64) }

// Hex is bytes that a file gives in hexadecimal.
type Hex []byte

func parseHex(text string) (Hex, error) {
	data := Hex{}
	for group := range strings.FieldsSeq(strings.ToLower(strings.ReplaceAll(text, "_", ""))) {
		var err error
		if data, err = hex.AppendDecode(data, []byte(strings.TrimPrefix(group, "0x"))); err != nil {
			return nil, fmt.Errorf(`%s is not bytes in hex: give two digits for each byte, like "01 a0 ff"`, show(group))
		}
	}
	return data, nil
}

func formatBytes(data Hex) string { return `"` + hex.EncodeToString(data) + `"` }
