package rmap

// MayWrite reports whether a packet is under way that is, or may yet be, a command.
func (t *Target) MayWrite() bool {
	d := &t.decoder
	return d.got > 0 && !d.foreign && (!d.sound || !d.Header.Instruction.IsReply())
}
