// Package faults is when faults strike and end, and what they do to a wire. What
// they do to a device is in internal/engine/fabric/effects.go. It imports port,
// model and the vocabulary, and has no goroutine, lock, wall clock or log.
//
// It is the emulator's inside and not for import.
package faults
