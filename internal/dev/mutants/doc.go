// Package mutants tests the tests. It plants one bug at a time in a copy of the
// cores, and requires that a soak or a conformance scenario catches it. It has
// nothing but tests; `make mutants` runs them in full, and CI plants a few by
// SPWEMU_MUTANTS=few.
//
// It is the emulator's inside and not for import.
package mutants
