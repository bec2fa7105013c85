package bridge

import (
	"syscall"
	"time"
)

// ready reports whether a socket can be read or written without blocking, or
// will fail at once. It waits so long for that. Package net has no such call.
func ready(socket syscall.Conn, events int16, wait time.Duration) (is bool) {
	control(socket, func(fd uintptr) { is = poll(fd, events, max(wait, 0)) })
	return is
}

// control calls f with the socket's descriptor, unless it is closed.
func control(socket syscall.Conn, f func(fd uintptr)) {
	if raw, err := socket.SyscallConn(); err == nil {
		_ = raw.Control(f)
	}
}
