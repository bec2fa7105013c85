package bridge

import (
	"bufio"
	"context"
	"errors"
	"io"
	"time"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// reader turns one client's frames into inputs. It blocks while the network has
// no room for them, and TCP then holds the client back.
type reader struct {
	*Bridge
	from    *client
	stream  *bufio.Reader
	packet  spw.Size // bytes of the packet under way
	inFrame bool
	ignored [256]bool // the codes that have been complained of
}

// breach is a frame after which the stream cannot be trusted.
type breach struct{ error }

// linger is how long a client that has closed only its sending side is still written to.
const linger = 2 * time.Second

func (r *reader) run(ctx context.Context) {
	defer r.from.hangUp()
	r.stream = bufio.NewReaderSize(r.from.conn, pieceSize)
	var err error
	for err == nil {
		err = r.frame(ctx)
	}
	if r.packet > 0 {
		_ = r.pass(ctx, r.data, config.Input{Marker: spw.EEP}) // fails only as the bridge closes
	}
	log := r.from.log
	switch _, bad := errors.AsType[breach](err); {
	case ctx.Err() != nil:
	case bad:
		log.Warn().Msg("dropped the client: " + err.Error())
	case r.packet > 0:
		log.Warn().Int64("bytes", int64(r.packet)).Msg("the client vanished inside a packet, which ends with EEP")
	case r.inFrame:
		log.Warn().Msg("the client vanished inside a frame")
	default:
		log.Info().Msg("the client has left")
		defer wait(r.from.open, nil, linger)
	}
	close(r.from.read)
}

func (r *reader) frame(ctx context.Context) error {
	var header [ssdtp.HeaderSize]byte
	n, err := io.ReadFull(r.stream, header[:])
	if r.inFrame = n > 0; err != nil {
		return err
	}
	switch flag, length, err := ssdtp.ParseHeader(&header); {
	case err != nil:
		return breach{err}
	case flag == ssdtp.SendNow || flag == ssdtp.SetRate:
		return r.control(ctx, flag)
	case r.packet+length > ssdtp.MaxPacket:
		return breach{errors.New("absurd length: the parts of a packet pass the limit of 1 GiB")}
	default:
		return r.body(ctx, length, flag.Marker())
	}
}

// body passes data on in pieces, so that no length is ever allocated on trust.
func (r *reader) body(ctx context.Context, left spw.Size, marker spw.SymbolKind) error {
	for {
		piece := config.Input{Data: make([]byte, min(left, pieceSize))}
		n, err := io.ReadFull(r.stream, piece.Data)
		piece.Data, left, r.packet = piece.Data[:n], left-spw.Size(n), r.packet+spw.Size(n)
		if left == 0 && marker != spw.NULL {
			piece.Marker, r.packet = marker, 0
		}
		if n > 0 || piece.Marker != spw.NULL {
			err = errors.Join(err, r.pass(ctx, r.data, piece))
		}
		if err != nil || left == 0 {
			return err
		}
	}
}

func (r *reader) control(ctx context.Context, flag ssdtp.Flag) error {
	var body [ssdtp.ControlSize]byte
	if _, err := io.ReadFull(r.stream, body[:]); err != nil {
		return err
	}
	code := spw.Code(body[0])
	switch kind := code.Kind(); {
	case flag == ssdtp.SetRate:
		r.from.log.Info().Uint8("divider", body[0]).Msg("ignored a request to change the rate: the scenario sets it")
	case kind == spw.TimeCode,
		kind == spw.Interrupt && r.config.Raises.Has(code.ID()),
		kind == spw.Ack && r.config.Acknowledges.Has(code.ID()):
		return r.pass(ctx, r.codes, config.Input{Kind: config.SendCode, Code: code})
	case !r.ignored[body[0]]:
		r.ignored[body[0]] = true
		r.from.log.Warn().Msgf("ignored %s: the scenario does not give it to this node", code)
	}
	return nil
}

func (r *reader) pass(ctx context.Context, to chan<- config.Input, in config.Input) error {
	select {
	case to <- in:
		r.wake()
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
