package scenarios

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"
)

// asJSON gives mappings the text keys that JSON needs, as an editor does.
func asJSON(v any) any {
	switch v := v.(type) {
	case map[any]any:
		object := map[string]any{}
		for key, value := range v {
			object[fmt.Sprint(key)] = value
		}
		return asJSON(object)
	case map[string]any:
		for key, value := range v {
			v[key] = asJSON(value)
		}
	case []any:
		for i, value := range v {
			v[i] = asJSON(value)
		}
	}
	return v
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestSchema(t *testing.T) {
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("scenario.json", must(jsonschema.UnmarshalJSON(bytes.NewReader(Schema())))); err != nil {
		t.Fatal(err)
	}
	schema := must(compiler.Compile("scenario.json"))
	validate := func(text string) error {
		var value any
		if err := yaml.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(must(json.Marshal(asJSON(value)))))))
	}
	valid := []string{everything, spacecraft, ordinary + "faults:\n", string(must(Parse("", []byte(everything))).Marshal())}
	for _, b := range Builtins() {
		valid = append(valid, string(must(Builtin(b.Name))))
	}
	for _, text := range valid {
		if err := validate(text); err != nil {
			t.Errorf("%v\n%s", err, text)
		}
	}
	for right, wrong := range map[string]string{
		"duration:": "duraton:", "guard_edges: true": "guard_edge: true", "kind: noise": "kind: noize", "5ms": "5",
		"id: 3,": "id: 256,", "fifo_depth: 8": "fifo_depth: 0", "master: r0, ": "", "obc -- r1\n": "obc - r1\n", "[false_ack]": "[ack]",
	} {
		if validate(strings.Replace(everything, right, wrong, 1)) == nil {
			t.Errorf("%q passes in place of %q", wrong, right)
		}
	}
}
