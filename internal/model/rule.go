package model

// Rule is a rule that the checker holds.
type Rule string

// The rules.
const (
	DuplicateDelivery Rule = "duplicate_delivery"
	FalseInterrupt    Rule = "false_interrupt"
	FalseAck          Rule = "false_ack"
	NoOutcome         Rule = "no_outcome"
	LostInterrupt     Rule = "lost_interrupt"
	Late              Rule = "late"
	EndlessLoop       Rule = "endless_loop"
	DuplicateForward  Rule = "duplicate_forward"
	Echo              Rule = "echo"
	FIFOOverflow      Rule = "fifo_overflow"
	StuckISR          Rule = "stuck_isr"
	LinkStuck         Rule = "link_stuck"
	PacketLost        Rule = "packet_lost"
	PacketCorrupted   Rule = "packet_corrupted"
	PacketMisrouted   Rule = "packet_misrouted"
	PacketReordered   Rule = "packet_reordered"
	Deadlock          Rule = "deadlock"
	FalseTick         Rule = "false_tick"
	PinProtocol       Rule = "pin_protocol"
)

// Rules lists every rule.
func Rules() []Rule {
	return []Rule{
		DuplicateDelivery, FalseInterrupt, FalseAck, NoOutcome, LostInterrupt, Late,
		EndlessLoop, DuplicateForward, Echo, FIFOOverflow, StuckISR, LinkStuck,
		PacketLost, PacketCorrupted, PacketMisrouted, PacketReordered, Deadlock, FalseTick, PinProtocol,
	}
}
