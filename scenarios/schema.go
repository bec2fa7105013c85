package scenarios

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/invopop/jsonschema"
)

// Schema is the JSON Schema of a scenario, for editors. It knows keys and
// keywords in lower case only, and leaves units and names to the reader.
func Schema() []byte {
	definitions := jsonschema.Definitions{}
	root := documentForm().object(definitions)
	root.Version, root.Title, root.Definitions = jsonschema.Version, "spwemu scenario", definitions
	text, err := json.MarshalIndent(root, "", "  ")
	if err != nil {
		panic(err) // the schema holds only text and numbers
	}
	return append(text, '\n')
}

func (f *form) schema(definitions jsonschema.Definitions) *jsonschema.Schema {
	if f.leaf != nil {
		return f.leaf.schema()
	}
	switch f.typ.Kind() {
	case reflect.Pointer:
		return f.elem.schema(definitions)
	case reflect.Slice:
		return oneOrList(f.elem.schema(definitions))
	case reflect.Map:
		return &jsonschema.Schema{
			Type:                 "object",
			PropertyNames:        &jsonschema.Schema{Pattern: wholePattern},
			AdditionalProperties: f.elem.schema(definitions),
		}
	default:
		return f.reference(definitions)
	}
}

// reference defines a struct, and refers to it.
func (f *form) reference(definitions jsonschema.Definitions) *jsonschema.Schema {
	definitions[f.typ.Name()] = f.object(definitions)
	reference := &jsonschema.Schema{Ref: "#/$defs/" + f.typ.Name()}
	if fd := f.short(); fd != nil {
		return anyOf(reference, fd.form.schema(definitions))
	}
	return reference
}

func (f *form) object(definitions jsonschema.Definitions) *jsonschema.Schema {
	object := &jsonschema.Schema{Type: "object", Properties: jsonschema.NewProperties(), AdditionalProperties: jsonschema.FalseSchema}
	for _, fd := range f.fields {
		property := fd.form.schema(definitions)
		switch {
		case fd.is("range"):
			single, _ := object.Properties.Get(fd.key)
			property = anyOf(property, single)
		case fd.is("required") && fd.unless == "":
			object.Required = append(object.Required, fd.key)
		default:
			property = anyOf(property, typeSchema("null"))
		}
		property.Description = fd.doc
		object.Properties.Set(fd.key, property)
		if fd.alias != "" {
			object.Properties.Set(fd.alias, property)
		}
	}
	return object
}

const wholePattern = `^[0-9][0-9a-fA-FxXo_]*$`

var (
	textSchema = typeSchema("string", "number", "boolean")
	idsSchema  = oneOrList(anyOf(idNumber.schema(), &jsonschema.Schema{Type: "string", Pattern: `^\w+ *(-|\.\.) *\w+$`}))
	endsSchema = anyOf(
		&jsonschema.Schema{Type: "string", Pattern: `--|->`},
		&jsonschema.Schema{Type: "array", Items: textSchema, MinItems: new(uint64(2)), MaxItems: new(uint64(2))},
	)
)

func (n number) schema() *jsonschema.Schema {
	var options []*jsonschema.Schema
	if len(n.words) > 0 {
		var texts []string
		for _, w := range n.words {
			texts = append(texts, w.text)
		}
		options = append(options, wordSchema(texts))
	}
	if n.parse == nil {
		return anyOf(options...)
	}
	if n.min == 0 || !n.hasUnit {
		bare := &jsonschema.Schema{Type: "integer", Minimum: json.Number(strconv.FormatInt(n.min, 10))}
		if _, err := n.parse("1"); err != nil {
			bare.Maximum = "0" // any other number needs a unit
		} else if n.max < math.MaxInt64 {
			bare.Maximum = json.Number(strconv.FormatInt(n.max, 10))
		}
		options = append(options, bare)
	}
	if n.hasUnit {
		return anyOf(append(options, &jsonschema.Schema{Type: "string", Pattern: `^\+?[0-9.]`})...)
	}
	return anyOf(append(options, &jsonschema.Schema{Type: "string", Pattern: wholePattern})...)
}

func wordSchema(words []string) *jsonschema.Schema {
	s := &jsonschema.Schema{}
	for _, w := range words {
		if w == "true" || w == "false" {
			s.Enum = append(s.Enum, w == "true")
		} else if n, err := strconv.Atoi(w); err == nil {
			s.Enum = append(s.Enum, n, w)
		} else {
			s.Enum = append(s.Enum, w)
		}
	}
	return s
}

func typeSchema(types ...string) *jsonschema.Schema {
	var options []*jsonschema.Schema
	for _, t := range types {
		options = append(options, &jsonschema.Schema{Type: t})
	}
	return anyOf(options...)
}

func oneOrList(item *jsonschema.Schema) *jsonschema.Schema {
	return anyOf(&jsonschema.Schema{Type: "array", Items: item}, item)
}

// anyOf joins options into one flat choice.
func anyOf(options ...*jsonschema.Schema) *jsonschema.Schema {
	if len(options) == 1 {
		return options[0]
	}
	var flat []*jsonschema.Schema
	for _, option := range options {
		if option.AnyOf == nil {
			flat = append(flat, option)
		} else {
			flat = slices.Concat(flat, option.AnyOf)
		}
	}
	return &jsonschema.Schema{AnyOf: flat}
}
