package live

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/serve/ssdtp"
)

func TestTheManualsScenarioTakesTheDefaultsOfSpaceWireRMAPLibrary(t *testing.T) {
	page := string(must(os.ReadFile("../../../docs/serve.md")))
	scenario := regexp.MustCompile("(?s)# library.yaml\n(.*?)```").FindStringSubmatch(page)[1]
	s := serve(t, inline, "%s", strings.ReplaceAll(scenario, ":10030", ":0"))
	const address, key, verifiedWrite, read = 0xFE, 0x20, 0x7C, 0x4C
	pc := s.dial(0)
	pc.send(ssdtp.EOP, slices.Concat(withCRC(address, 1, verifiedWrite, key, address, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2), withCRC(0xCA, 0xFE))...)
	pc.expect(ssdtp.EOP, withCRC(address, 1, 0x3C, 0, address, 0, 1)...)
	pc.send(ssdtp.EOP, withCRC(address, 1, read, key, address, 0, 2, 0, 0, 0, 1, 0, 0, 0, 2)...)
	pc.expect(ssdtp.EOP, slices.Concat(withCRC(address, 1, 0x0C, 0, address, 0, 2, 0, 0, 0, 2), withCRC(0xCA, 0xFE))...)
	s.mustPassAndReplay()
}
