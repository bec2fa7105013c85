package trace

import (
	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

func (l *Lines) packetDetail(line *zerolog.Event, e *spw.Event) {
	switch e.Kind {
	case spw.PacketSent, spw.PacketReceived:
		line.Int64("bytes", int64(e.Bytes())).Str("end", e.End().String())
	case spw.PacketDiscarded:
		line.Str("reason", e.Discard().String())
	case spw.CommandServed, spw.ReplyReceived:
		line.Uint8("status", e.Status()).Str("reason", rmap.Status(e.Status()).String())
	case spw.CommandTimedOut:
		line.Int("index", e.Flow()).Bool("will_retry", e.WillRetry())
	case spw.PacketsDropped:
		line.Int("index", e.Flow()).Int64("count", e.Count())
	case spw.RegisterWritten:
		line.Str("kind", e.Setting().String()).Uint32("value", e.Word())
		writtenDetail(line, e)
	case spw.BitsNotModelled:
		line.Uint32("register", e.Register()).Uint32("value", e.Word())
	default:
	}
}

// writtenDetail says which setting of its kind was written, unless the line's port does.
func writtenDetail(line *zerolog.Event, e *spw.Event) {
	switch e.Setting() {
	case spw.RouteSetting:
		line.Uint8("address", uint8(e.Address()))
	case spw.TimerSetting:
		line.Uint8("id", uint8(e.Timer()))
	case spw.MaskSetting:
		line.Str("mask", config.MaskName(e.Mask()))
	default:
	}
}
