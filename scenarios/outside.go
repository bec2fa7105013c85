package scenarios

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Attach gives a node to software outside the emulator.
type Attach struct {
	place
	Listen       string    `key:"listen,required,short" doc:"Where spwemu serve waits for the node's TCP client: HOST:PORT, or a port on 127.0.0.1. Port 0 picks a free one."`
	AnswerWithin *spw.Time `key:"answer_within" max:"1h" doc:"How long auto timeouts allow the client for an acknowledge. Default 100ms."`
}

// Input is one thing that an attached node's software does.
type Input struct {
	place
	At        spw.Time `key:"at,required" doc:"When."`
	Node      string   `key:"node,required" doc:"A node that has attach."`
	Data      Hex      `key:"data" doc:"Bytes of a packet, with its address, in hex."`
	Base64    Base64   `key:"base64" doc:"The same in base 64, which is shorter."`
	End       *Marker  `key:"end" doc:"Ends the packet. Without it, more is to come."`
	Interrupt *int     `key:"interrupt" doc:"Raises this interrupt."`
	Ack       *int     `key:"ack" doc:"Acknowledges this interrupt."`
	TimeCode  *int     `key:"time_code" max:"63" doc:"Sends this time-code."`
	Reading   *bool    `key:"reading" doc:"false stops reading packets, and true goes on."`
}

// Marker ends a packet.
type Marker uint8

// The markers.
const (
	EOP Marker = iota
	EEP
)

// Base64 is bytes that a file gives in base 64.
type Base64 []byte

func parseBase64(text string) (Base64, error) {
	data, err := base64.StdEncoding.AppendDecode(Base64{}, []byte(text))
	if err != nil {
		return nil, fmt.Errorf("%s is not base 64: pad it with =, or give data in hex", show(text))
	}
	return data, nil
}

func formatBase64(data Base64) string { return `"` + base64.StdEncoding.EncodeToString(data) + `"` }

// ParseListen reads an address to listen on. A port alone is on loopback.
func ParseListen(text string) (string, error) {
	if text = strings.TrimSpace(text); !strings.Contains(text, ":") {
		text = "127.0.0.1:" + text
	}
	_, port, err := net.SplitHostPort(text)
	if _, badPort := strconv.ParseUint(port, 10, 16); err != nil || badPort != nil {
		return "", errors.New("this is no address: give one like 127.0.0.1:10030, with port 0 for any free one")
	}
	return text, nil
}

// longestHex is the most bytes that a recording gives in the form that people read.
const longestHex = 64

// InputEntry is the entry that resolves to an input of a node.
func InputEntry(node string, in config.Input) Input {
	e := Input{At: in.At, Node: node}
	switch {
	case in.Kind == config.StopReading || in.Kind == config.ResumeReading:
		e.Reading = new(in.Kind == config.ResumeReading)
	case in.Kind == config.SendData && len(in.Data) > longestHex:
		e.Base64 = in.Data
	case in.Kind == config.SendData && len(in.Data) > 0:
		e.Data = in.Data
	case in.Kind == config.SendData:
	case in.Code.Kind() == spw.Interrupt:
		e.Interrupt = new(int(in.Code.ID()))
	case in.Code.Kind() == spw.Ack:
		e.Ack = new(int(in.Code.ID()))
	default:
		e.TimeCode = new(int(in.Code.TimeValue()))
	}
	if in.Marker != spw.NULL {
		e.End = new(Marker(in.Marker - spw.EOP))
	}
	return e
}
