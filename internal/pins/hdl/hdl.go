// Package hdl holds the HDL that spwemu prints: the adapter that joins a
// simulation to package sim, and an example core. It imports nothing of the project.
//
// It is the emulator's inside and not for import.
package hdl

import (
	"embed"
	"fmt"
	"strings"
)

//go:embed spwemu_pins.v spwemu_pins.vhd example
var sources embed.FS

// Language is a hardware description language.
type Language string

// The languages.
const (
	Verilog Language = "verilog"
	VHDL    Language = "vhdl"
)

// ParseLanguage reads a language's name.
func ParseLanguage(name string) (Language, error) {
	if l := Language(strings.ToLower(name)); l == Verilog || l == VHDL {
		return l, nil
	}
	return "", fmt.Errorf("no language is named %q: choose verilog or vhdl", name)
}

// Adapter is the source of spwemu_pins.
func (l Language) Adapter() string {
	if l == VHDL {
		return join("spwemu_pins.vhd")
	}
	return join("spwemu_pins.v")
}

// Example is the source of the example core and of example_bench, as one file.
func (l Language) Example() string {
	if l == VHDL {
		return join("example/link.vhd", "example/bench.vhd")
	}
	return join("example/bench.v", "example/link.v", "example/receiver.v", "example/transmitter.v",
		"example/switch.v", "example/relay.v")
}

func join(names ...string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		text, err := sources.ReadFile(name)
		if err != nil {
			panic(err)
		}
		texts[i] = string(text)
	}
	return strings.Join(texts, "\n")
}
