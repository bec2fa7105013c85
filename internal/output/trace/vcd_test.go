package trace

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/tokens"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

const awkward = `
duration: 200us
network:
  routers: ["<script>", 'a"b&c']
  nodes: ["]]>", カメラ, "$end x.y"]
  links:
    - "]]> -- <script>"
    - {between: ['<script>', 'a"b&c'], rate: [33Mbit/s, 4Mbit/s], delay: 7ns}
    - 'a"b&c -- カメラ'
    - {between: ["$end x.y", "<script>"], rate: 10Mbit/s}
interrupts: [{id: 3, source: カメラ, handler: "]]>", at: 50us}]
time_codes: {master: "]]>", start: 40us, every: 30us}
traffic: [{from: "]]>", to: カメラ, size: 70, start: 30us, every: 60us}]
faults:
  - {kind: disconnect, link: "]]> -- <script>", at: 92us, for: 10us}
  - {kind: parity_error, link: "$end x.y -> <script>", at: 70us}
`

type recording []spw.Event

func (r *recording) Observe(events []spw.Event) { *r = append(*r, events...) }

type finisher interface {
	spw.Observer
	Finish(end spw.Time)
}

func traced(t *testing.T, sc *model.Scenario, w finisher) (events recording) {
	t.Helper()
	r, err := run.Run(t.Context(), sc, run.Options{Trace: true, Observers: []spw.Observer{w, &events}})
	if err != nil {
		t.Fatal(err)
	}
	w.Finish(spw.Time(r.Emulated * 1000))
	return events
}

func vcdOf(t *testing.T, sc *model.Scenario, links []string, from, to spw.Time) (string, recording) {
	t.Helper()
	window, err := NewWindow(sc, links, from, to)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	events := traced(t, sc, NewVCD(sc, window, &out))
	return out.String(), events
}

type edge struct {
	at    spw.Time
	value string
}

// readVCD gives the values of each signal by its path, the first ones included.
func readVCD(text string) map[string][]edge {
	signals, paths := map[string][]edge{}, map[string]string{}
	var scope []string
	now, body := int64(0), false
	for line := range strings.Lines(text) {
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case words[0] == "$scope":
			scope = append(scope, words[2])
		case words[0] == "$upscope":
			scope = scope[:len(scope)-1]
		case words[0] == "$var":
			paths[words[3]] = strings.Join(scope, "/") + "/" + words[4]
		case !body || line[0] == '$':
			body = body || words[0] == "$enddefinitions"
		case line[0] == '#':
			now, _ = strconv.ParseInt(words[0][1:], 10, 64)
		case line[0] == 'b':
			signals[paths[words[1]]] = append(signals[paths[words[1]]], edge{spw.Time(now), words[0][1:]})
		default:
			signals[paths[words[0][1:]]] = append(signals[paths[words[0][1:]]], edge{spw.Time(now), line[:1]})
		}
	}
	return signals
}

// receive is a Data-Strobe receiver: a change of either is a bit, and Data is its
// value. It starts a new stream after each silence.
func receive(t *testing.T, data, strobe []edge) (streams []string) {
	t.Helper()
	level, last := data[0].value, -spw.Second
	for data, strobe = data[1:], strobe[1:]; len(data)+len(strobe) > 0; {
		var at spw.Time
		if len(strobe) == 0 || len(data) > 0 && data[0].at < strobe[0].at {
			at, level, data = data[0].at, data[0].value, data[1:]
		} else {
			at, strobe = strobe[0].at, strobe[1:]
		}
		if at == last {
			t.Fatalf("Data and Strobe change together at %s", at)
		}
		if at-last > spw.DisconnectTimeout {
			streams = append(streams, "")
		}
		streams[len(streams)-1] += level
		last = at
	}
	return streams
}

// sentBy is the tokens of a port between its silences. A receiver takes a symbol
// only once two more bits have checked it.
func sentBy(events recording, from spw.Endpoint) []string {
	streams, open := [][]string{}, false
	var checked []spw.Time
	for _, e := range events {
		switch last := len(streams) - 1; {
		case e.Endpoint() != from:
		case e.Kind == spw.SymbolSent && !open:
			streams, open, checked = append(streams, nil), true, nil
		case e.Kind == spw.SymbolSent && e.Symbol().Kind != spw.NULL:
			streams[last], checked = append(streams[last], e.Symbol().String()), append(checked, e.At+spw.Time(e.Symbol().Bits()+2)*e.Bit())
		case e.Kind == spw.SilenceSent:
			whole, _ := slices.BinarySearch(checked, e.At+e.Span()+1)
			streams[last], open = streams[last][:whole], false
		}
	}
	joined := make([]string, len(streams))
	for i, stream := range streams {
		joined[i] = strings.Join(stream, " ")
	}
	return joined
}

func throughGTKWave(t *testing.T, vcd string) string {
	t.Helper()
	if _, err := exec.LookPath("vcd2fst"); err != nil {
		nettest.Missing(t, "GTKWave's vcd2fst")
	}
	in, fst := filepath.Join(t.TempDir(), "run.vcd"), filepath.Join(t.TempDir(), "run.fst")
	if err := os.WriteFile(in, []byte(vcd), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.CommandContext(t.Context(), "vcd2fst", in, fst).CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("vcd2fst: %v\n%s", err, out)
	}
	back, err := exec.CommandContext(t.Context(), "fst2vcd", fst).Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(back)
}

func TestDataAndStrobeDecodeToWhatWasSent(t *testing.T) {
	sc := nettest.Load(t, awkward)
	vcd, events := vcdOf(t, sc, nil, 0, 300*spw.Microsecond)
	for name, read := range map[string]func(*testing.T, string) string{"as written": func(_ *testing.T, s string) string { return s }, "through GTKWave": throughGTKWave} {
		t.Run(name, func(t *testing.T) {
			signals, all := readVCD(read(t, vcd)), ""
			scopes := []string{"<script>", `a"b&c`, "]]>", "カメラ", "%24end%20x%2ey"}
			for d, device := range sc.Devices {
				for _, a := range device.Ports {
					path := fmt.Sprintf("%s/port%d_to_%s/", scopes[d], a.Port, scopes[a.Peer.Device])
					if signals[path+"data"] == nil {
						t.Fatalf("no signal is named %sdata", path)
					}
					got := receive(t, signals[path+"data"], signals[path+"strobe"])
					for i := range got {
						got[i], _ = tokens.Decode(got[i])
					}
					if want := sentBy(events, spw.Endpoint{Device: spw.DeviceID(d), Port: a.Port}); !slices.Equal(got, want) {
						t.Errorf("%s decodes to\n%q, want\n%q", path, got, want)
					}
					all += strings.Join(got, " restart ")
				}
			}
			for _, token := range []string{"FCT", "D:", "EOP", "EEP", "B:83", "B:a3", "B:01", "restart"} {
				if !strings.Contains(all, token) {
					t.Errorf("no wire had %s", token)
				}
			}
		})
	}
}

func TestStatesBitsAndFaultsAreShownWhenTheyChange(t *testing.T) {
	vcd, _ := vcdOf(t, nettest.Load(t, awkward), nil, 0, spw.Never)
	signals, us := readVCD(vcd), spw.Microsecond
	for path, want := range map[string][]edge{
		"カメラ/isr":                              {{0, strings.Repeat("0", spw.StandardIDs)}, {50 * us, strings.Repeat("0", spw.StandardIDs-4) + "1000"}},
		"]]>/port1_to_<script>/state":          {{0, "000"}, {6400 * spw.Nanosecond, "001"}},
		"]]>/port1_to_<script>/token":          {{0, strings.Repeat("0", 32)}, {19200 * spw.Nanosecond, "01001110010101010100110001001100"}}, // NULL
		"]]>/port1_to_<script>/cut":            {{0, "0"}, {92 * us, "1"}, {102 * us, "0"}},
		"<script>/port1_to_]]>/cut":            {{0, "0"}, {92 * us, "1"}, {102 * us, "0"}},
		"%24end%20x%2ey/port1_to_<script>/cut": {{0, "0"}},
	} {
		if got := signals[path]; len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
			t.Errorf("%s begins %v, want %v", path, got[:min(len(got), 3)], want)
		}
	}
	if hit, spared := signals["%24end%20x%2ey/port1_to_<script>/hits"], signals["<script>/port3_to_%24end%20x%2ey/hits"]; len(hit) != 2 || len(spared) != 1 {
		t.Errorf("the wire that was struck shows %v, and the other %v", hit, spared)
	}
}

func TestAWindowIsAPieceOfTheWhole(t *testing.T) {
	sc := nettest.Load(t, awkward)
	vcd, _ := vcdOf(t, sc, nil, 0, spw.Never)
	whole := readVCD(vcd)
	for _, from := range []spw.Time{20_000_001, 95_123_457, 131_000_003} {
		to := from + 40*spw.Microsecond
		vcd, _ = vcdOf(t, sc, []string{`a"b&c -- <script>`, "]]>"}, from, to)
		piece := readVCD(vcd)
		if len(piece) != 3+4*6 {
			t.Fatalf("%d signals, want those of 3 devices and 4 ports", len(piece))
		}
		for path, got := range piece {
			want := []edge{{at: from}}
			for _, e := range whole[path] {
				if e.at < from {
					want[0].value = e.value
				} else if e.at < to {
					want = append(want, e)
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("from %s, %s differs: %v, want %v", from, path, got[:min(len(got), 4)], want[:min(len(want), 4)])
			}
		}
	}
}
