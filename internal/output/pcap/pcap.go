// Package pcap writes SpaceWire packets as pcapng, for Wireshark. It imports the
// monitor for its packets, model, version and the vocabulary.
//
// It is the emulator's inside and not for import.
package pcap

import (
	"cmp"
	"io"
	"math"
	"strings"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/spwemu/spwemu/internal/output/version"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

// linkType is USER0, since SpaceWire has none registered. Wireshark takes USER2,
// which pcap-nc uses, for PKTAP, and calls the packets malformed.
const linkType layers.LinkType = 147

// longestName keeps an interface's name within the 16-bit length of an option.
const longestName = 1024

// Writer writes a file with an interface for each wire. It keeps the first error for Finish.
type Writer struct {
	// Origin is the time that is written as 0. None may be earlier.
	Origin spw.Time

	file *pcapgo.NgWriter
	err  error
}

// NewWriter starts a file.
func NewWriter(w io.Writer, wires []string) *Writer {
	p := &Writer{}
	if len(wires) == 0 {
		wires = []string{""} // a file needs an interface
	}
	for _, name := range wires {
		wire := pcapgo.NgInterface{
			Name: strings.ToValidUTF8(name[:min(len(name), longestName)], ""), LinkType: linkType, SnapLength: monitor.MostKept,
		}
		switch {
		case p.err != nil:
		case p.file == nil:
			section := pcapgo.NgSectionInfo{Application: "spwemu " + version.String()}
			p.file, p.err = pcapgo.NewNgWriterInterface(w, wire, pcapgo.NgWriterOptions{SectionInfo: section})
		default:
			_, p.err = p.file.AddInterface(wire)
		}
	}
	return p
}

// Write adds a packet, by its wire's place in the list.
func (p *Writer) Write(wire int, packet monitor.Packet) {
	if p.err != nil {
		return
	}
	var marks pcapgo.NgPacketOptions
	if packet.Ending != monitor.EOP {
		marks.Comments = append(marks.Comments, packet.Ending.String())
	}
	if packet.Headless {
		marks.Comments = append(marks.Comments, "start not seen")
	}
	p.err = p.file.WritePacketWithOptions(gopacket.CaptureInfo{
		Timestamp: time.Unix(0, int64((packet.At-p.Origin)/spw.Nanosecond)), InterfaceIndex: wire,
		CaptureLength: len(packet.Bytes), Length: int(min(packet.Length, math.MaxInt32)),
	}, packet.Bytes, marks)
}

// Finish writes what is buffered.
func (p *Writer) Finish() error {
	if p.file == nil {
		return p.err
	}
	return cmp.Or(p.err, p.file.Flush())
}
