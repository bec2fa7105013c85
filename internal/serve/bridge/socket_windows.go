package bridge

import (
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

const (
	toRead  = 0x0100 // POLLRDNORM
	toWrite = 0x0010 // POLLWRNORM
)

var wsaPoll = windows.NewLazySystemDLL("ws2_32.dll").NewProc("WSAPoll")

func poll(fd uintptr, events int16, wait time.Duration) bool {
	socket := struct {
		fd              uintptr
		events, revents int16
	}{fd: fd, events: events}
	n, _, _ := wsaPoll.Call(uintptr(unsafe.Pointer(&socket)), 1, uintptr(wait.Milliseconds()))
	return int32(n) > 0
}
