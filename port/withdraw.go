package port

// Withdraw takes back a packet of which no character has left.
func (p *Port) Withdraw() {
	if p.flow.sending {
		panic("port: a packet is withdrawn that has begun to leave")
	}
	p.flow.backlog.Clear()
}
