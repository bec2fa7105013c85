package bridge

import (
	"net"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// connected is a bridge with no network behind it, and its client.
func connected(t *testing.T) (*Bridge, net.Conn) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	b := New(Config{Listener: listener})
	t.Cleanup(b.Close)
	conn, err := net.Dial("tcp", b.Address())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	for !b.Connected() {
		time.Sleep(time.Millisecond)
	}
	return b, conn
}

func TestAClientCannotSendFarAheadOfTheNetwork(t *testing.T) {
	b, conn := connected(t)
	_, _ = conn.Write([]byte{byte(ssdtp.EOP), 0, 0, 0, 0, 0, 0, 0, 0x40, 0, 0, 0}) // 1 GiB to come
	sent, block := 0, make([]byte, 1<<20)
	for blocked := false; !blocked || len(b.data) < piecesHeld; {
		_ = conn.SetWriteDeadline(time.Now().Add(100 * time.Millisecond))
		n, err := conn.Write(block)
		if sent, blocked = sent+n, err != nil; sent > 32<<20 {
			t.Fatalf("%d bytes have been taken, and none has gone anywhere", sent)
		}
	}
}

func TestAClientThatDoesNotReadLosesCodesAndItsLeavingFreesTheNode(t *testing.T) {
	b, conn := connected(t)
	for sent := 0; b.CodesDropped == 0; sent++ {
		if b.Code(0, spw.Code(sent%64)); sent > 3_000_000 {
			t.Fatal("codes are queued without bound")
		}
	}
	var inputs []config.InputKind
	poll := func() { b.Poll(0, 0, func(in config.Input) { inputs = append(inputs, in.Kind) }) }
	for poll(); !b.Held(); poll() { // the socket may have taken a batch just now
		b.Code(0, 1)
	}
	_ = conn.Close()
	for b.Held() {
		time.Sleep(time.Millisecond)
		poll()
	}
	if len(inputs) != 2 || inputs[0] != config.StopReading || inputs[1] != config.ResumeReading {
		t.Errorf("the node was given %v", inputs)
	}
}
