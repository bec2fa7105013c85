package spwemu_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/spwemu/spwemu"
)

func Example() {
	s := spwemu.New().Routers("r1", "r2").Nodes("camera", "obc").Link("camera", "r1", "r2", "obc")
	s.Add("interrupts: {id: 3, source: camera, handler: obc, every: 200us}")
	s.Add("faults: {kind: disconnect, link: r1 -- r2, at: 490us, for: 50us}")

	r, err := s.Run(context.Background(), spwemu.Options{})
	if err != nil {
		log.Fatal(err)
	}
	in := r.Interrupts[0]
	fmt.Println(r.Verdict, "with", in.Acknowledged, "of", in.Raised, "acknowledged")
	// Output: pass with 4 of 5 acknowledged
}

func ExampleLoad() {
	s, err := spwemu.Load("redundant-ring") // or a file
	if err != nil {
		log.Fatal(err)
	}
	r, err := s.Add("seed: 7").Run(context.Background(), spwemu.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Verdict)
	// Output: pass
}

func ExampleEvent() {
	s := spwemu.New().Nodes("a", "b").Link("a", "b")
	s.Add("faults: {kind: parity_error, link: a -> b, at: 100us}")

	_, err := s.Run(context.Background(), spwemu.Options{Event: func(e spwemu.Event) {
		if e.Kind == "link_error" {
			fmt.Println(e.At.Round(time.Microsecond), e.Device, e.Error)
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 100µs b parity
	// 101µs a disconnect
}

// The computer asks the sensor for a reading whenever the sensor interrupts it.
func ExampleHost() {
	const obcAddress, sensorAddress = 32, 33
	s := spwemu.New().Routers("r").Nodes("obc", "sensor").Link("obc", "r", "sensor")
	s.Add("interrupts: {id: 5, source: sensor, handler: obc}")

	obc := spwemu.Host{
		Interrupt: func(n *spwemu.Node, id int) {
			n.Acknowledge(id)
			n.Send(spwemu.Packet{Data: []byte{sensorAddress, '?'}})
		},
		Packet: func(_ *spwemu.Node, p spwemu.Packet) { fmt.Printf("obc reads %s\n", p.Data[1:]) },
	}
	sensor := spwemu.Host{
		Start: func(n *spwemu.Node) { n.After(100*time.Microsecond, func() { n.Raise(5) }) },
		Packet: func(n *spwemu.Node, _ spwemu.Packet) {
			n.Send(spwemu.Packet{Data: append([]byte{obcAddress}, "21.5 C"...)})
		},
	}
	r, err := s.Run(context.Background(), spwemu.Options{Hosts: map[string]spwemu.Host{"obc": obc, "sensor": sensor}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Verdict, "with", r.Interrupts[0].Acknowledged, "acknowledged")
	// Output:
	// obc reads 21.5 C
	// pass with 1 acknowledged
}
