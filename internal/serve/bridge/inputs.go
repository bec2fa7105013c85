package bridge

import (
	"time"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// inputs is what clients have sent and the node has not been given. While it is
// full the socket is not read, and TCP holds the client back.
type inputs struct {
	data, codes ring.Queue[config.Input] // apart, since a code overtakes waiting data
	queued      int                      // bytes
	nodeSending bool                     // it had data left at the last Submit
	buffer      [pieceSize]byte
}

// inputSize is what an input is taken to cost, beside its data.
const inputSize = 64

// readClient reads until the socket is empty, having waited so long for the first bytes.
func (b *Bridge) readClient(l Limits, wait time.Duration) {
	c := b.client
	// The bound ends the reading of endless frames that make no input.
	for read := 0; c.sending() && b.queued < l.readAhead && read < 2*l.readAhead; wait = 0 {
		if !ready(c.conn, toRead, wait) {
			notify(c.watchAgain)
			return
		}
		n, err := c.conn.Read(b.buffer[:])
		acknowledgeAtOnce(c.conn)
		read, c.bytesRead = read+n, c.bytesRead+int64(n)
		if bad := c.parser.parse(b.buffer[:n], b); bad != nil {
			b.endStream()
			c.log.Warn().Msg("dropped the client: " + bad.Error())
			c.disconnect()
		} else if err != nil {
			b.clientEnded()
		}
	}
}

func (b *Bridge) clientEnded() {
	c := b.client
	inFrame := c.parser.inFrame()
	switch bytes := b.endStream(); {
	case bytes > 0:
		c.log.Warn().Int64("bytes", int64(bytes)).Msg("the client vanished inside a packet, which ends with EEP")
		c.disconnect()
	case inFrame:
		c.log.Warn().Msg("the client vanished inside a frame")
		c.disconnect()
	default:
		c.log.Info().Msg("the client has left")
	}
}

// endStream ends the packet under way with EEP, and returns its size.
func (b *Bridge) endStream() spw.Size {
	c := b.client
	if c.ended = true; c.parser.packet > 0 {
		b.piece(c.parser.unpassed(), spw.EEP)
	}
	return c.parser.packet
}

func (b *Bridge) piece(data []byte, marker spw.SymbolKind) {
	b.data.Push(config.Input{Data: data, Marker: marker})
	b.queued += inputSize + len(data)
	if b.BytesSent += int64(len(data)); marker != spw.NULL {
		b.PacketsSent++
	}
}

func (b *Bridge) control(flag ssdtp.Flag, value byte) {
	c, code := b.client, spw.Code(value)
	switch kind := code.Kind(); {
	case flag == ssdtp.SetRate:
		c.log.Info().Uint8("divider", value).Msg("ignored a request to change the rate: the scenario sets it")
	case kind == spw.TimeCode,
		kind == spw.Interrupt && b.config.Raises.Has(code.ID()),
		kind == spw.Ack && b.config.Acknowledges.Has(code.ID()):
		b.codes.Push(config.Input{Kind: config.SendCode, Code: code})
		b.queued += inputSize
	case !c.ignored[value]:
		c.ignored[value] = true
		c.log.Warn().Msg(whyIgnored(code))
	}
}

// Submit gives the node what has been read, with no time yet. The node has so
// many bytes and pieces unsent, and is given more up to the limit.
func (b *Bridge) Submit(l Limits, bytes, pieces int, submit func(config.Input)) {
	unsent := bytes + pieces*inputSize
	for b.data.Len() > 0 && unsent < l.unsent {
		in := b.data.Pop()
		size := inputSize + len(in.Data)
		unsent, b.queued = unsent+size, b.queued-size
		submit(in)
	}
	b.nodeSending = unsent > 0
	for b.codes.Len() > 0 {
		b.queued -= inputSize
		submit(b.codes.Pop())
	}
}
