// Package faults is what faults do to a wire or a device, and the triggers that
// set them off. It imports port and the vocabulary, and has no goroutine, lock,
// wall clock or log.
//
// It is the emulator's inside and not for import.
package faults
