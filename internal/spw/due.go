package spw

import "math"

// NewPacketDue makes the event that goes before the PacketSent of a flow's packet.
// The size is that of its cargo, or of an RMAP transfer's data. A retry is due when
// its command first was. Without this event a packet counts as due when it starts,
// as no retry, and a command as of its flow's Size.
func NewPacketDue(flow int, due Time, size Size, retry bool) Event {
	return Event{Kind: PacketDue, Origin: Origin{At: due}, Value: SentValue(flow, size), Detail: flag(retry)}
}

// NewPacketCount makes a PacketsDropped, PacketsLeftWaiting or PacketsLeftUnsent
// event, of packets of which the first was due at this time.
func NewPacketCount(kind EventKind, flow int, count int64, due Time) Event {
	return Event{Kind: kind, Origin: Origin{At: due}, Value: int64(flow)<<32 | min(count, math.MaxUint32)}
}

// NewCommandTimedOut makes the event for one try of a command.
func NewCommandTimedOut(flow int, command Origin, willRetry bool) Event {
	return Event{Kind: CommandTimedOut, Port: command.StartPort(), Origin: command, Value: SentValue(flow, 0), Detail: flag(willRetry)}
}

// NewCommandNotStarted makes the CommandTimedOut of a try that never got its port.
func NewCommandNotStarted(flow int, due Time, willRetry bool) Event {
	return Event{Kind: CommandTimedOut, Origin: Origin{At: due}, Value: SentValue(flow, 0), Detail: flag(willRetry)}
}

// NotStarted reports whether a try timed out before it got a port. Its event then has Due.
func (e *Event) NotStarted() bool { return e.Port == 0 }

func flag(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

// Due is when the packet, or the oldest of those counted, was due.
func (e *Event) Due() Time { return e.Origin.At }

// IsRetry reports whether the packet is an RMAP command that is sent again.
func (e *Event) IsRetry() bool { return e.Detail != 0 }

// WillRetry reports whether a command that timed out has a try left.
func (e *Event) WillRetry() bool { return e.Detail != 0 }
