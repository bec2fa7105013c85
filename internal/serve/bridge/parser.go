package bridge

import (
	"errors"

	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// parser cuts a client's stream into pieces of data and control frames. Where
// it cuts depends on the frames alone, and not on how TCP brought them.
type parser struct {
	header     [ssdtp.HeaderSize]byte
	headerSize int // so far
	flag       ssdtp.Flag
	left       spw.Size // of the frame's body
	body       []byte   // not yet passed on; no length is allocated on trust
	packet     spw.Size // bytes of the packet under way
}

func (p *parser) inFrame() bool { return p.headerSize > 0 }

// parse takes the next bytes. After an error the stream cannot be trusted.
func (p *parser) parse(stream []byte, to *Bridge) error {
	for len(stream) > 0 {
		if p.headerSize < ssdtp.HeaderSize {
			n := copy(p.header[p.headerSize:], stream)
			if p.headerSize, stream = p.headerSize+n, stream[n:]; p.headerSize < ssdtp.HeaderSize {
				break
			}
			if err := p.beginFrame(); err != nil {
				return err
			}
		}
		stream = stream[p.takeBody(stream):]
		if p.left == 0 || len(p.body) == pieceSize {
			p.pass(to)
		}
	}
	return nil
}

func (p *parser) beginFrame() (err error) {
	if p.flag, p.left, err = ssdtp.ParseHeader(&p.header); err == nil && p.isData() && p.packet+p.left > ssdtp.MaxPacket {
		return errors.New("absurd length: the parts of a packet pass the limit of 1 GiB")
	}
	return err
}

func (p *parser) isData() bool { return p.flag <= ssdtp.Part }

func (p *parser) takeBody(stream []byte) int {
	if p.body == nil {
		p.body = make([]byte, 0, min(p.left, pieceSize))
	}
	n := min(len(stream), cap(p.body)-len(p.body))
	p.body, p.left = append(p.body, stream[:n]...), p.left-spw.Size(n)
	if p.isData() {
		p.packet += spw.Size(n)
	}
	return n
}

func (p *parser) pass(to *Bridge) {
	switch {
	case !p.isData():
		to.control(p.flag, p.body[0])
	case p.left == 0 && p.flag != ssdtp.Part:
		to.piece(p.body, p.flag.Marker())
		p.packet = 0
	case len(p.body) > 0:
		to.piece(p.body, spw.NULL)
	}
	if p.body = nil; p.left == 0 {
		p.headerSize = 0
	}
}

// unpassed is the data that has come of a frame that will never end.
func (p *parser) unpassed() []byte {
	if !p.isData() {
		return nil
	}
	return p.body
}
