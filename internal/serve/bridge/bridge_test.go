package bridge

import (
	"bytes"
	"io"
	"net"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// connected is a bridge with no network behind it, and its client.
func connected(t *testing.T) (*Bridge, *net.TCPConn) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	b := New(Config{Listener: listener})
	t.Cleanup(b.Close)
	conn, err := net.DialTCP("tcp", nil, listener.Addr().(*net.TCPAddr))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(90 * time.Second)) // against a hang
	for !b.Connected() {
		b.Read(0, Running)
	}
	return b, conn
}

func submitted(b *Bridge) (all []config.Input) {
	b.Submit(Paused, 0, 0, func(in config.Input) { all = append(all, in) })
	return all
}

func TestAClientCannotSendFarAheadOfTheNetwork(t *testing.T) {
	b, conn := connected(t)
	go func() { _, _ = conn.Write(ssdtp.Append(nil, ssdtp.EOP, make([]byte, 4<<20))) }()
	for b.queued < Running.readAhead {
		b.Read(0, Running)
	}
	for !ready(b.client.conn, toRead, time.Second) {
		continue
	}
	if b.Read(0, Running); b.BytesSent > 512<<10+pieceSize {
		t.Errorf("%d bytes have been taken, and none has gone anywhere", b.BytesSent)
	}
}

func TestPiecesDoNotDependOnHowTheBytesCome(t *testing.T) {
	long := bytes.Repeat([]byte{7}, pieceSize+1)
	stream := slices.Concat(ssdtp.Append(nil, ssdtp.Part, long), ssdtp.Append(nil, ssdtp.SendNow, []byte{5, 0}),
		ssdtp.Append(nil, ssdtp.Part, nil), ssdtp.Append(nil, ssdtp.EEP, []byte{9}))
	want := []config.Input{{Data: long[1:]}, {Data: []byte{7}}, {Data: []byte{9}, Marker: spw.EEP}, {Kind: config.SendCode, Code: 5}}
	for _, size := range []int{1, 5, 12, 13, pieceSize, len(stream)} {
		b := &Bridge{client: &client{}}
		for chunk := range slices.Chunk(stream, size) {
			if err := b.client.parser.parse(chunk, b); err != nil {
				t.Fatal(err)
			}
		}
		if got := submitted(b); !reflect.DeepEqual(got, want) {
			t.Errorf("in reads of %d bytes there are %d inputs, or others", size, len(got))
		}
	}
}

func TestReadTakesInTheWritesThatAClientHoldsBackForAnAcknowledgement(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux can acknowledge at once")
	}
	b, conn := connected(t)
	_ = conn.SetNoDelay(false)
	for round := range 100 {
		for range 3 {
			_, _ = conn.Write(ssdtp.Append(nil, ssdtp.EOP, []byte{1}))
		}
		if b.Read(0, Paused); len(submitted(b)) != 3 {
			t.Fatalf("round %d: a packet is missing", round)
		}
		b.End(0, spw.EOP) // replies make TCP delay its acknowledgements
		_, _ = io.ReadFull(conn, make([]byte, ssdtp.HeaderSize))
	}
}

func TestOnlyAPacketOver10MiBComesInParts(t *testing.T) {
	b, conn := connected(t)
	for _, size := range []int{10 << 20, 10<<20 + 1} {
		for range size {
			b.Data(0)
		}
		b.End(0, spw.EOP)
	}
	full := make([]byte, 10<<20)
	want := ssdtp.Append(ssdtp.Append(ssdtp.Append(nil, ssdtp.EOP, full), ssdtp.Part, full), ssdtp.EOP, []byte{0})
	got := make([]byte, len(want))
	if _, err := io.ReadFull(conn, got); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the frames differ: %v", err)
	}
}

func TestAHalfClosedClientIsKeptUntilBothClocksSayThatItIsIdle(t *testing.T) {
	b, conn := connected(t)
	_ = conn.CloseWrite()
	for b.Connected() {
		b.Read(0, Running)
	}
	var now spw.Time
	pass := func(wall time.Duration, emulated spw.Time) bool {
		b.activity.wall, now = time.Now().Add(-wall), now+emulated
		b.Read(now, Running)
		return b.client.listening()
	}
	if !pass(time.Hour, spw.Second) || !pass(-time.Hour, spw.Hour) {
		t.Fatal("one clock alone disconnected it")
	}
	if b.Data(1); !pass(0, 0) || !pass(time.Hour, spw.Hour) {
		t.Fatal("it was disconnected inside a packet")
	}
	b.End(now, spw.EOP)
	b.Flush()
	pass(0, 0)
	b.client.backlog.Add(1) // as for a time-code, which delays the end but is no activity
	if !pass(3*time.Second, 3*spw.Second) {
		t.Fatal("it was disconnected with a frame unwritten")
	}
	if b.client.backlog.Add(-1); pass(3*time.Second, 0) {
		t.Fatal("it is kept for good")
	}
	if got, err := io.ReadAll(conn); err != nil || !bytes.Equal(got, ssdtp.Append(nil, ssdtp.EOP, []byte{1})) {
		t.Errorf("it got %x, %v", got, err)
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
	throttle := func() { b.Throttle(Running, func(in config.Input) { inputs = append(inputs, in.Kind) }) }
	for throttle(); !b.Held(); throttle() { // the socket may have taken a batch just now
		b.Code(0, 1)
	}
	_ = conn.Close()
	for b.Held() {
		time.Sleep(time.Millisecond)
		throttle()
	}
	if !slices.Equal(inputs, []config.InputKind{config.StopReading, config.ResumeReading}) {
		t.Errorf("the node was given %v", inputs)
	}
}
