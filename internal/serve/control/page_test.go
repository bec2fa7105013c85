package control

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/serve/live"
)

func TestThePageCutsAndMendsALinkByMouse(t *testing.T) {
	c := visit(t, start(t, "s3cret"), "?token=s3cret")
	c.Expect(t, "#name", "<b>bench</b>")
	c.await("#traffic td", "</script>cam -> obc")
	for _, clock := range []string{"0.000 010 000 s", "0.000 020 000 s", "0.000 030 000 s"} {
		c.Click(t, "#step")
		c.await("#clock", clock)
	}
	c.Click(t, `[data-link="1"]`)
	c.await("#chosen", "Link r1 -- r2")
	if state := must(c.session.State(t.Context())); len(state.Faults) > 0 {
		t.Errorf("to choose a link has struck it: %+v", state.Faults)
	}
	c.Click(t, "#strike")
	c.await("#about", "cut")
	c.await("#phase", "paused")
	c.Click(t, "#pause")
	c.await("#about", "1 restart")
	if state := must(c.session.State(t.Context())); !state.Links[1].Cut || state.Paused || state.Faults[0].By != live.ByPage {
		t.Errorf("the page has not cut the link and resumed: %+v", state)
	}
	c.Click(t, "#struck button")
	c.await("#about", "Run")
	c.await("#faults", "mended")
}

func TestACutThatLosesInterruptsShowsAsFailingWithItsReason(t *testing.T) {
	c := watch(t, "redundant-ring")
	c.step("450us")
	c.Expect(t, "#verdict", "No violation so far")
	c.order("POST /faults", "{kind: disconnect, link: r2 -- obc}")
	c.step("3ms")
	c.Mentions(t, "#verdict", "Failing")
	c.Mentions(t, "#stories details[open]", "FAIL late", "interrupt 3 was lost", "r2 -- obc")
	c.Mentions(t, "#interrupts", "3: camera -> obc", "link down")
	c.Mentions(t, "#requirements", "NO")
	c.Expect(t, "#faults td[data-head='set by']", "api", "scenario")
	c.choose("r2 -- obc")
	c.agreesWithState()
	c.IsLegible(t, "live-redundant-ring")
}

func TestADeadlockIsToldAndDrawnWhileTheRunGoesOn(t *testing.T) {
	c := watch(t, "deadlock-ring")
	c.step("5ms")
	c.Expect(t, "#verdict", "1 expected violation")
	c.Mentions(t, "#stories details[open]", "Expected deadlock", "r0", "r3")
	// The ring's four wires, and the four that feed it.
	if chain, blocked := c.count(".wire.chain"), c.count(".wire.blocked"); chain != 4 || blocked != 4 {
		t.Errorf("%d wires are drawn as the chain, and %d as blocked", chain, blocked)
	}
	c.choose("r0")
	c.Mentions(t, "#ports", "input waits for port 2", "blocked")
	c.agreesWithState()
	c.IsLegible(t, "live-deadlock-ring")
}

func TestLoadIsDrawnAndAColdSpareLooksOff(t *testing.T) {
	c := watch(t, "plato")
	c.step("5ms")
	if off, down, loaded := c.count(".device.off"), c.count(".link.down, .link.starting"), c.count(".wire.load"); off != 4 || down != 0 || loaded < 15 {
		t.Errorf("%d devices look off, %d links broken, and %d wires loaded", off, down, loaded)
	}
	link := slices.IndexFunc(c.order("GET /state", "").Links, func(l live.LinkState) bool { return l.Link.Link == "dpu11 -- meu1-a" })
	c.Click(t, fmt.Sprintf(`[data-link="%d"]`, link))
	c.Expect(t, "#chosen", "Link dpu11 -- meu1-a")
	c.choose("meu1-a")
	c.agreesWithState()
	c.IsLegible(t, "live-plato")

	c.Set(t, "#query", `"DPU12 --"`)
	c.Expect(t, "#links td:first-child", "dpu12 -- meu1-a", "dpu12 -- meu1-b")
}

func TestASpareThatIsPoweredLooksOn(t *testing.T) {
	c := watch(t, "dual-redundant")
	c.step("4ms")
	c.Expect(t, ".device.off", "spare")
	c.step("2050us")
	c.Expect(t, ".device.off")
	c.Expect(t, ".device.fault", "main")
	c.choose("camera")
	c.agreesWithState()
	c.IsLegible(t, "live-dual-redundant")
	c.until(`!document.querySelector(".wide .stacked")`) // the window is wide again
}

// The camera raises 3 at 200us, and its 14 bits and the next 2 take 160ns.
func TestCodesAndPacketsUnderWayAreShownWhenPaused(t *testing.T) {
	c := watch(t, strings.Replace(network, "network:", "network:\n  rate: 100Mbit/s", 1))
	c.step("200090ns")
	c.Expect(t, ".code.interrupt", "3")
	c.choose("</script>cam")
	c.Mentions(t, "#panel", "ISR bits set: 3", "sends interrupt 3")
	c.agreesWithState()
	c.step("100260ns") // the camera is inside its first packet
	if c.Mentions(t, "#ports", "sends a packet"); c.count(".wire.packet") == 0 || c.count(".code") > 0 {
		t.Errorf("%d packets and %d codes are drawn", c.count(".wire.packet"), c.count(".code"))
	}
	c.order("POST /step", `{"by": "500ps"}`)
	c.await("#clock", "0.000 300 350 500 s")
}

func TestEveryKindOfFaultIsInjectedAndMendedByKeyboard(t *testing.T) {
	c := watch(t, network)
	c.step("50us")
	typed := map[string]string{"bits": "6, 7", "ber": "1e-5", "id": "3", "every": "50us"}
	for i, kind := range model.FaultKinds() {
		c.choose(map[bool]string{true: "r1 -- r2", false: "obc"}[kind.OnWire()])
		c.Press(t, "#kind", kb.Home)
		for tries := 0; browser.Ask[string](t, c.Tab, `byId("kind").value`) != kind.String(); tries++ {
			if c.Press(t, "#kind", kb.ArrowDown); tries == len(model.FaultKinds()) {
				t.Fatal("the menu lacks", kind)
			}
		}
		for _, key := range browser.Ask[[]string](t, c.Tab, `[...document.querySelectorAll("#keys input")].map(e => e.name)`) {
			if typed[key] != "" {
				c.Press(t, "[name="+key+"]", typed[key])
			}
		}
		c.Press(t, "#strike", " ")
		c.await(fmt.Sprintf("#faults [data-key='%d']", i), kind.String())
		if kind.Lasts() {
			c.Press(t, "#struck button", "\r")
			c.await(fmt.Sprintf("#faults [data-key='%d']", i), "mended")
		}
	}
	c.Press(t, "[name=for]", "soon\r")
	c.await("#problem", "soon")
	c.agreesWithState()
}

func TestALongStepSaysSoAndCanBePaused(t *testing.T) {
	c := watch(t, "redundant-ring")
	c.Set(t, "#by", `""`)
	c.Press(t, "#by", "10d\r")
	c.await("#phase", "stepping to 864000.000 000 000 s")
	c.Expect(t, "#pause", "Pause")
	c.Press(t, "#pause", " ")
	c.await("#phase", "paused")
}
