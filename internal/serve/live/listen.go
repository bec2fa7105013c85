package live

import (
	"errors"
	"fmt"
	"net"

	"github.com/spwemu/spwemu/scenarios"
)

// ErrRemote is an address that other machines could reach.
var ErrRemote = errors.New("other machines could reach it: use 127.0.0.1, or give --allow-remote")

// Listen binds an address, which must be on loopback unless remote is allowed.
func Listen(address string, allowRemote bool) (*net.TCPListener, error) {
	text, err := scenarios.ParseListen(address)
	var at *net.TCPAddr
	if err == nil {
		at, err = net.ResolveTCPAddr("tcp", text)
	}
	if err == nil && !allowRemote && !at.IP.IsLoopback() {
		err = ErrRemote
	}
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %q: %w", address, err)
	}
	listener, err := net.ListenTCP("tcp", at)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %q (%w): choose another address, or port 0 for any free one", address, errors.Unwrap(err))
	}
	return listener, nil
}
