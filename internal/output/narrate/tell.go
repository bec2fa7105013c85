package narrate

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Tell says what an event's device does, to follow its name. The topic is empty
// for an event that is not worth a line.
func Tell(sc *model.Scenario, e *spw.Event) (Topic, string) {
	for _, tell := range []func(*model.Scenario, *spw.Event) (Topic, string){ofCode, ofPacket, ofLink} {
		if topic, said := tell(sc, e); said != "" {
			return topic, text.Plain(said)
		}
	}
	return "", ""
}

// Untaken tells of a code that was sent and had no effect at the far end.
func Untaken(sc *model.Scenario, c spw.Code, to spw.DeviceID) string {
	return text.Plain(fmt.Sprintf("sends %s; %s does not take it", c, sc.Network.Name(to)))
}

func ofCode(sc *model.Scenario, e *spw.Event) (Topic, string) {
	said := ""
	switch id := e.ID(); e.Kind {
	case spw.InterruptSent:
		said = fmt.Sprintf("raises interrupt %d", id)
	case spw.AckSent:
		said = fmt.Sprintf("acknowledges %d", id)
	case spw.InterruptRefused, spw.AckRefused:
		said = fmt.Sprintf("cannot send %s: %s", e.Code, e.Refusal())
	case spw.InterruptDelivered, spw.AckDelivered:
		said = fmt.Sprintf("gives %s to its host", e.Code)
	case spw.ISRSet, spw.ISRCleared:
		said = ofISR(e)
	case spw.ISRTimeout:
		return Interrupt, fmt.Sprintf("times out on %d", id)
	case spw.CodeRelayed:
		said = fmt.Sprintf("passes %s on", e.Code)
	case spw.CodeIgnored:
		said = fmt.Sprintf("ignores a copy of %s", e.Code)
	case spw.CodeRefused:
		said = fmt.Sprintf("refuses %s by a mask", e.Code)
	case spw.CodeSwallowed:
		said = fmt.Sprintf("ignores %s within isr_change", e.Code)
	case spw.FIFOOverflow:
		said = fmt.Sprintf("drops %s from a full queue", e.Code)
	case spw.TimeCodeSent:
		said = fmt.Sprintf("sends %s", e.Code)
	case spw.Tick:
		if said = fmt.Sprintf("ticks %d", e.Code.TimeValue()); e.Code.Kind() != spw.TimeCode {
			said += fmt.Sprintf(" for %s", e.Code)
		}
		return Tick, said + provenance(sc, e.Origin)
	default:
		return "", ""
	}
	return TopicOf(e.Code), said + provenance(sc, e.Origin)
}

func ofISR(e *spw.Event) string {
	verb := "sets"
	if e.Kind == spw.ISRCleared {
		verb = "clears"
	}
	said := fmt.Sprintf("%s ISR bit %d", verb, e.ID())
	switch {
	case e.Change() != spw.ByCode:
		return fmt.Sprintf("%s by %s", said, e.Change())
	case e.Port != 0 && e.Outputs() != 0:
		return said + " and floods"
	default:
		return said
	}
}

func provenance(sc *model.Scenario, o spw.Origin) string {
	switch o.Cause() {
	case spw.Babbled:
		return fmt.Sprintf(" (babbled by %s)", sc.Network.Name(o.Source()))
	case spw.Forged:
		return " (made by damaged bits)"
	default:
		return ""
	}
}

func ofPacket(sc *model.Scenario, e *spw.Event) (Topic, string) {
	packet := func() string { return fmt.Sprintf("%s's packet", sc.Network.Name(e.Origin.By())) }
	switch e.Kind {
	case spw.PacketSent:
		if flow := e.Flow(); flow >= 0 && flow < len(sc.Traffic) {
			return Packet, fmt.Sprintf("sends %d bytes to %s", e.Bytes(), sc.Network.Name(sc.Traffic[flow].To))
		}
		return Packet, fmt.Sprintf("sends %d bytes", e.Bytes())
	case spw.PacketSwitched:
		return Packet, fmt.Sprintf("switches %s to %s", packet(), peers(sc, e.Device, e.Outputs()))
	case spw.HeaderBlocked:
		return Packet, fmt.Sprintf("holds %s, waiting for the link to %s", packet(), peers(sc, e.Device, e.Outputs()))
	case spw.PacketDiscarded:
		return Packet, fmt.Sprintf("discards %s: %s", packet(), e.Discard())
	case spw.PacketReceived:
		return Packet, fmt.Sprintf("receives %d bytes of %s, %s", e.Bytes(), packet(), e.End())
	case spw.CommandServed:
		return Packet, fmt.Sprintf("serves an RMAP command: %s", rmap.Status(e.Status()))
	case spw.ReplyReceived:
		return Packet, fmt.Sprintf("gets an RMAP reply: %s", rmap.Status(e.Status()))
	case spw.RegisterWritten:
		return Packet, config.WriteInWords(e)
	case spw.BitsNotModelled:
		return Packet, fmt.Sprintf("has bits %#x written at %#x, which are not modelled", e.Word(), e.Register())
	default:
		return "", ""
	}
}

func ofLink(sc *model.Scenario, e *spw.Event) (Topic, string) {
	peer := func() string { return peers(sc, e.Device, spw.PortSet(0).With(e.Port)) }
	switch e.Kind {
	case spw.LinkStateEntered:
		if e.State() == spw.Run || e.State() == spw.ErrorReset {
			return Link, fmt.Sprintf("enters %s on its link to %s", e.State(), peer())
		}
	case spw.LinkErrorDetected:
		return Link, fmt.Sprintf("detects an error from %s: %s", peer(), e.LinkError())
	case spw.RanWithoutFCT:
		return Link, fmt.Sprintf("has a full buffer, and has sent no FCT to %s", peer())
	case spw.FrameBroken:
		return Link, fmt.Sprintf("throws away part of a code from %s", peer())
	case spw.PortSwitchedOff:
		return Link, fmt.Sprintf("switches off its port to %s", peer())
	case spw.FaultFired, spw.FaultEnded:
		return Fault, ofFault(sc, &sc.Faults[e.Fault()], e.Kind == spw.FaultEnded)
	case spw.Reconfigured:
		if when := sc.Changes[e.Reconfiguration()].When; when != nil {
			return Fault, "is reconfigured, in reaction to " + sc.ConditionText(when)
		}
		return Fault, "is reconfigured"
	}
	return "", ""
}

func ofFault(sc *model.Scenario, f *model.Fault, ended bool) string {
	switch {
	case f.Kind.OnWire() && ended:
		return fmt.Sprintf("is rid of the %s on %s", f.Kind, sc.FaultPlace(f))
	case f.Kind.OnWire():
		return fmt.Sprintf("is struck by the %s on %s", f.Kind, sc.FaultPlace(f))
	case ended:
		return f.Kind.Traits().Ends
	default:
		return f.Kind.Traits().Begins
	}
}

func peers(sc *model.Scenario, d spw.DeviceID, ports spw.PortSet) string {
	var names []string
	for port := range ports.All() {
		if a, linked := sc.Attachment(spw.Endpoint{Device: d, Port: port}); linked {
			names = append(names, sc.Network.Name(a.Peer.Device))
		} else {
			names = append(names, fmt.Sprintf("port %d", port))
		}
	}
	return strings.Join(names, ", ")
}
