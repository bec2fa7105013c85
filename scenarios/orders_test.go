package scenarios

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestAnOrderNamesADeviceAndItsPorts(t *testing.T) {
	equal(t, "orders", resolve(t, spacecraft).Orders, []model.Order{{Device: 2, At: 100 * us, Ports: []spw.PortNumber{2, 1}}})
	for entry, want := range map[string]string{
		"{device: rr, ports: [2, 1]}": `no device is named "rr"`,
		"{device: r, ports: [3, 1]}":  `"r" has no link at port 3`,
		"{device: r, ports: [1, 1]}":  "two ports or more",
	} {
		_, _, err := load("network: {routers: [r], nodes: [a, b], links: [a -- r, b -- r]}\norders: [" + entry + "]")
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), ":2:") {
			t.Errorf("%s gives %v", entry, err)
		}
	}
}
