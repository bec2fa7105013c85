package bridge

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// acknowledgeAtOnce sends TCP's delayed acknowledgement. A client without
// TCP_NODELAY holds back its next small write until that comes.
func acknowledgeAtOnce(socket syscall.Conn) {
	control(socket, func(fd uintptr) { _ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_QUICKACK, 1) })
}
