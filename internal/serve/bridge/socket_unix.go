//go:build unix

package bridge

import (
	"errors"
	"time"

	"golang.org/x/sys/unix"
)

const (
	toRead  = unix.POLLIN
	toWrite = unix.POLLOUT
)

func poll(fd uintptr, events int16, wait time.Duration) bool {
	for {
		n, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: events}}, int(wait.Milliseconds()))
		if !errors.Is(err, unix.EINTR) {
			return n > 0
		}
	}
}
