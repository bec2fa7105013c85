// Package released holds the first promise for Go programs. Its test files name
// everything that the top-level packages have exported in a release, each with
// its type, so they stop compiling when a change would break a program. Lines
// are only added to them.
package released
