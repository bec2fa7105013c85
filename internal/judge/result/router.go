package result

import "github.com/spwemu/spwemu/internal/spw"

// Router is the total of the flows' packets that went through one router.
type Router struct {
	Router     string   `json:"router"`
	Packets    int64    `json:"packets"`
	Bytes      spw.Size `json:"bytes"`
	Throughput float64  `json:"throughput_bps"`
}
