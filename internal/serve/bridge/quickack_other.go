//go:build !linux

package bridge

import "syscall"

// acknowledgeAtOnce needs an option that only Linux has.
func acknowledgeAtOnce(syscall.Conn) {}
