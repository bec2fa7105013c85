package control

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/serve/live"
	"github.com/spwemu/spwemu/internal/spw"
)

// metrics serves one state for each scrape, so that its figures agree.
func metrics(s *live.Session) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		state, err := s.State(r.Context())
		if err != nil {
			refuse(w, http.StatusServiceUnavailable, err)
			return
		}
		registry := prometheus.NewRegistry()
		registry.MustRegister(collector{state})
		promhttp.HandlerFor(registry, promhttp.HandlerOpts{}).ServeHTTP(w, r)
	}
}

type collector struct{ *live.State }

// Describe names nothing, since the series are whatever the state holds.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	m := emitter(out)
	m.count("emulated_seconds", "Emulated time.", c.Emulated/float64(time.Second), nil)
	m.gauge("lag_seconds", "How far the emulation is behind the wall clock.", time.Duration(c.Lag).Seconds(), nil)
	m.gauge("paused", "Whether the clock is paused.", truth(c.Paused), nil)
	m.count("events", "Events so far.", float64(c.Events), nil)
	for _, n := range c.Nodes {
		m.gauge("client_connected", "Whether a client plays the node.", truth(n.Connected), labels{"node": n.Node})
		m.gauge("client_held", "Whether the node gives no credit because its client does not read.", truth(n.Held), labels{"node": n.Node})
		m.split("client_packets", "Packets that an attached node sent and received, and those dropped for want of a client.", "node", n.Node,
			"what", counts{"sent": n.PacketsSent, "received": n.PacketsReceived, "dropped": n.PacketsDropped})
		m.split("client_bytes", "Bytes that an attached node sent and received.", "node", n.Node, "what", counts{"sent": n.BytesSent, "received": n.BytesReceived})
	}
	for _, l := range c.Links {
		name := l.Link.Link
		m.gauge("link_up", "Whether both ends of the link are in Run.", truth(l.State == spw.Run.String()), labels{"link": name})
		m.count("link_restarts", "Times that the link has left Run.", float64(l.Restarts), labels{"link": name})
		m.split("link_errors", "Errors that the ends of the link detected.", "link", name, "error", counts{
			"disconnect": l.Errors.Disconnect, "parity": l.Errors.Parity, "escape": l.Errors.Escape, "credit": l.Errors.Credit, "sequence": l.Errors.Sequence,
		})
	}
	for _, in := range c.Interrupts {
		m.split("interrupts", "What became of the raises of an identifier.", "id", strconv.Itoa(int(in.ID)), "what", counts{
			"sent": in.Sent, "refused": in.Refused, "delivered": in.Delivered, "acknowledged": in.Acknowledged, "timed_out": in.TimedOut,
		})
	}
	for i, t := range c.Traffic {
		for what, n := range (counts{"sent": t.Sent, "received": t.Received, "errored": t.Errored, "lost": t.Lost}) {
			m.count("traffic_packets", "What became of the packets of a flow.", float64(n), labels{"flow": strconv.Itoa(i), "from": t.From, "to": t.To, "what": what})
		}
	}
	fired, broken := counts{}, map[model.Rule]int64{}
	for _, f := range c.Faults {
		fired[f.Kind] += f.Fired
	}
	for kind, n := range fired {
		m.count("faults_fired", "Times that faults have struck.", float64(n), labels{"kind": kind})
	}
	for _, v := range c.Violations {
		broken[v.Rule] += v.Count
	}
	for _, rule := range model.Rules() {
		m.count("violations", "Times that a rule has been broken.", float64(broken[rule]), labels{"rule": string(rule)})
	}
}

type (
	labels  = prometheus.Labels
	counts  map[string]int64
	emitter chan<- prometheus.Metric
)

func (m emitter) emit(kind prometheus.ValueType, name, help string, value float64, l labels) {
	desc := prometheus.NewDesc("spwemu_"+name, help, nil, l)
	metric, err := prometheus.NewConstMetric(desc, kind, value)
	if err != nil {
		metric = prometheus.NewInvalidMetric(desc, err)
	}
	m <- metric
}

func (m emitter) gauge(name, help string, value float64, l labels) {
	m.emit(prometheus.GaugeValue, name, help, value, l)
}

func (m emitter) count(name, help string, value float64, l labels) {
	m.emit(prometheus.CounterValue, name+"_total", help, value, l)
}

// split gives the counts of one subject, told apart by a second label.
func (m emitter) split(name, help, label, subject, by string, all counts) {
	for part, n := range all {
		m.count(name, help, float64(n), labels{label: subject, by: part})
	}
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
