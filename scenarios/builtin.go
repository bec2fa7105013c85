package scenarios

import (
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed builtin/*.yaml
var builtinFiles embed.FS

const builtinSuffix = ".yaml"

// Listing is a built-in scenario's name and description.
type Listing struct {
	Name, Description string
}

// Builtins lists the built-in scenarios, by name.
func Builtins() []Listing {
	var list []Listing
	for _, name := range builtinNames() {
		entry := Listing{Name: name}
		text, _ := Builtin(name) // the name was just listed
		if d, err := Parse(name, text); err == nil {
			entry.Description = strings.TrimSpace(d.Description)
		}
		list = append(list, entry)
	}
	return list
}

// Builtin is the text of a built-in scenario.
func Builtin(name string) ([]byte, error) {
	text, err := builtinFiles.ReadFile("builtin/" + name + builtinSuffix)
	if err != nil {
		return nil, &Error{Message: fmt.Sprintf("no built-in scenario is named %s%s", show(name), suggestBuiltin(name))}
	}
	return text, nil
}

func builtinNames() []string {
	entries, _ := builtinFiles.ReadDir("builtin") // it is embedded
	var names []string
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), builtinSuffix))
	}
	slices.Sort(names)
	return names
}

func suggestBuiltin(arg string) string {
	return suggest(stem(arg), builtinNames(), "check the name; `spwemu scenarios` lists the built-in ones")
}

// stem is a file's name without folder or extension.
func stem(file string) string {
	base := filepath.Base(file)
	return strings.TrimSuffix(base, filepath.Ext(base))
}
