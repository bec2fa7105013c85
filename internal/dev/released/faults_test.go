package released

import (
	"math/rand/v2"

	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

var (
	_            faults.Class                                                                        = faults.Acks
	_            faults.Kind                                                                         = faults.Babble
	_            faults.Kind                                                                         = faults.BitFlip
	_            func(*faults.Class) string                                                          = (*faults.Class).String
	_            faults.Class                                                                        = faults.DataChars
	_            func(*faults.Device, spw.Time) bool                                                 = (*faults.Device).Booked
	_            func(*faults.Device) bool                                                           = (*faults.Device).CountsData
	_            func(*faults.Device)                                                                = (*faults.Device).EndEarly
	_            func(*faults.Device, spw.Time, spw.PortNumber, spw.Meaning)                         = (*faults.Device).Hear
	_            func(*faults.Device, *faults.Planted)                                               = (*faults.Device).Mend
	_            func(*faults.Device, *faults.Planted)                                               = (*faults.Device).Plant
	_            func(*faults.Device, spw.Time) spw.Time                                             = (*faults.Device).Step
	_            faults.Kind                                                                         = faults.Disconnect
	_            faults.Class                                                                        = faults.EOPs
	_            faults.Kind                                                                         = new(faults.Fault).Kind
	_            spw.Time                                                                            = new(faults.Fault).At
	_            spw.Time                                                                            = new(faults.Fault).For
	_            *faults.Trigger                                                                     = new(faults.Fault).When
	_            []spw.Endpoint                                                                      = new(faults.Fault).Wires
	_            []int                                                                               = new(faults.Fault).Bits
	_            float64                                                                             = new(faults.Fault).BER
	_            spw.DeviceID                                                                        = new(faults.Fault).Device
	_            spw.IDSet                                                                           = new(faults.Fault).IDs
	_            faults.Class                                                                        = new(faults.Fault).Code
	_            spw.Time                                                                            = new(faults.Fault).Every
	_            bool                                                                                = new(faults.Fault).Reply
	_            func(*faults.Fault) bool                                                            = (*faults.Fault).Endless
	_            faults.Kind                                                                         = faults.ISRFlip
	_            faults.Class                                                                        = faults.Interrupts
	_            func(*faults.Kind) bool                                                             = (*faults.Kind).Lasts
	_            func(*faults.Kind) bool                                                             = (*faults.Kind).OnWire
	_            func(*faults.Kind) string                                                           = (*faults.Kind).String
	_            func() []faults.Kind                                                                = faults.Kinds
	_            func(spw.DeviceID, faults.Victim, []*port.Port, *spw.Log, spw.Alarm) *faults.Device = faults.NewDevice
	_            func(spw.Endpoint, spw.Rate, port.Cable, *spw.Log) *faults.Wire                     = faults.NewWire
	_            faults.Kind                                                                         = faults.Noise
	_            faults.Kind                                                                         = faults.ParityError
	_            faults.Fault                                                                        = new(faults.Planted).Fault
	_            int                                                                                 = new(faults.Planted).Index
	_            spw.Time                                                                            = new(faults.Planted).End
	_            *rand.Rand                                                                          = new(faults.Planted).Random
	_            func(*faults.Planted) bool                                                          = (*faults.Planted).Endless
	_            faults.Kind                                                                         = faults.Reset
	_            faults.Kind                                                                         = faults.Stall
	_            faults.Class                                                                        = faults.TimeCodes
	_            faults.Class                                                                        = new(faults.Trigger).Code
	_            spw.IDSet                                                                           = new(faults.Trigger).IDs
	_            int64                                                                               = new(faults.Trigger).Nth
	faultsVictim interface {
		BabblePacket(spw.Time, []byte) bool
		FlipISR(spw.Time, spw.ID)
		HoldInReset(spw.Time, bool)
		Stall(spw.Time, bool)
	} = faults.Victim(nil)
	_ faults.Victim                                                   = faultsVictim
	_ func(*faults.Wire, port.Signal)                                 = (*faults.Wire).Announce
	_ func(*faults.Wire, spw.Time) bool                               = (*faults.Wire).Booked
	_ func(*faults.Wire) bool                                         = (*faults.Wire).CutByTrigger
	_ func(*faults.Wire)                                              = (*faults.Wire).EndEarly
	_ func(*faults.Wire) spw.Time                                     = (*faults.Wire).From
	_ func(*faults.Wire, *faults.Planted, []*faults.Planted) spw.Time = (*faults.Wire).Mend
	_ func(*faults.Wire, *faults.Planted)                             = (*faults.Wire).Plant
	_ func(*faults.Wire) spw.Time                                     = (*faults.Wire).QuietUntil
	_ func(*faults.Wire, spw.Time) spw.Time                           = (*faults.Wire).Step
	_ func(*faults.Wire, port.WireBit) (bool, spw.Time)               = (*faults.Wire).Touch
)
