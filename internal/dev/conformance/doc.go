// Package conformance holds whole networks, run on the engines, to the protocol.
// It has only tests, and nothing imports it.
package conformance
