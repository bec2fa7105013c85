// Package spw is the vocabulary that every other package speaks: time, rate,
// identifiers, symbols, origins and events. It imports nothing of the project.
//
// It is the emulator's inside and not for import.
package spw
