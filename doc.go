// Package spwemu emulates a SpaceWire network inside a Go program or test.
//
// Load or build a [Scenario], [Scenario.Run] it, and read the [Result]. A run is
// exact and takes no wall-clock time into account, so the same scenario always
// gives the same events. A [Host] is Go code that plays a node.
//
// This package is the whole Go API. The module's other packages are the
// emulator's inside, and may change in any release. Later releases may add fields
// to the structs here, so name the fields in a literal.
package spwemu
