package live

import (
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// LinkState is a link. Cut says that a disconnect holds it until it is mended,
// and Off that its devices' settings keep it down.
type LinkState struct {
	result.Link
	Cut  bool         `json:"cut"`
	Off  bool         `json:"off"`
	Ends [2]PortState `json:"ends"`
}

// PortState is one end of a link, and the wire that it sends on.
type PortState struct {
	Device string         `json:"device"`
	Port   spw.PortNumber `json:"port"`
	Wire   string         `json:"wire"`
	State  string         `json:"state"`
	// Sending says that it is inside a packet, and Blocked that it lacks the credit to go on.
	Sending bool `json:"sending"`
	Blocked bool `json:"blocked"`
	// These count N-Chars.
	Credit int `json:"credit"`
	ToSend int `json:"to_send"`
	ToRead int `json:"to_read"`

	CodesToSend int `json:"codes_to_send"`
	// WaitsFor is the outputs of its device that hold up what it has received.
	WaitsFor []int `json:"waits_for,omitempty"`
	// Codes is those on its wire, while the clock stands.
	Codes []CodeState `json:"codes,omitempty"`
}

// CodeState is a broadcast code on a wire. Value is an identifier or a time.
type CodeState struct {
	Kind     string  `json:"kind"`
	Value    int     `json:"value"`
	Progress float64 `json:"progress"`
}

func (s *Session) linkStates(r *result.Result, reports []spw.Event) []LinkState {
	links, options := make([]LinkState, len(r.Links)), s.evidence.Checker.Options
	for id, l := range s.sc.Links {
		links[id] = LinkState{Link: r.Links[id], Off: netview.LinkOff(l, options(l.Ends[0].Device), options(l.Ends[1].Device))}
		for side, end := range s.network.Ends(model.LinkID(id)) {
			links[id].Ends[side] = s.portState(end.Port, l.Ends[side], l.Ends[1-side])
		}
	}
	for i := range s.sc.Faults {
		if f := &s.sc.Faults[i]; f.Kind == model.Disconnect && s.mendable(f) {
			a, _ := s.sc.Attachment(f.Wires[0])
			links[a.Link].Cut = true
		}
	}
	for i := range reports {
		if reports[i].Kind != spw.InputLeftWaiting {
			continue
		}
		if a, linked := s.sc.Attachment(reports[i].Endpoint()); linked {
			end := &links[a.Link].Ends[a.Side]
			for output := range reports[i].Outputs().All() {
				end.WaitsFor = append(end.WaitsFor, int(output))
			}
		}
	}
	return links
}

func (s *Session) portState(p *port.Port, at, peer spw.Endpoint) PortState {
	_, credit := p.Credits()
	return PortState{
		Device: s.sc.Devices[at.Device].Name, Port: at.Port, Wire: s.sc.WireName(peer), State: p.State().String(),
		Sending: p.Sending(), Blocked: p.Running() && p.Backlog() > 0 && credit == 0,
		Credit: credit, ToSend: p.Backlog(), ToRead: p.Received(), CodesToSend: p.CodesWaiting(s.now),
	}
}

var codeKinds = map[spw.CodeKind]string{spw.TimeCode: "time_code", spw.Ack: "ack", spw.Interrupt: "interrupt", spw.Reserved: "reserved"}

func (s *Session) addCodes(links []LinkState) {
	s.network.DeliverSignals()
	for id := range links {
		for side, receiver := range s.network.Ends(model.LinkID(id)) {
			sender := &links[id].Ends[1-side]
			for code, progress := range receiver.Port.CodesArriving(s.now, receiver.Delay) {
				value := int(code.ID())
				if code.Kind() == spw.TimeCode {
					value = int(code.TimeValue())
				}
				sender.Codes = append(sender.Codes, CodeState{codeKinds[code.Kind()], value, progress})
			}
		}
	}
}
