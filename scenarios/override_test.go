package scenarios

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
)

func overridden(text string, settings ...string) (*Document, error) {
	var overrides []Override
	for _, setting := range settings {
		overrides = append(overrides, must(ParseOverride("--set", setting)))
	}
	d, _, err := must(Parse("test.yaml", []byte(text))).With(overrides...)
	return d, err
}

func TestAMistakeIsLaidAtTheOverrideThatBroughtIt(t *testing.T) {
	broken := strings.Replace(settable, "handler: n1", "handler: n9", 1)
	twiceBroken := strings.Replace(broken, "to: n0", "to: n8", 1)
	for _, c := range []struct {
		text     string
		settings []string
		want     string
	}{
		{settable, []string{"seed=2", "network.rate=10"}, `--set network.rate=10: rate: "10" needs a unit`},
		{settable, []string{"seed=2", "traffic.science.to=n7", "duration=2ms"}, `--set traffic.science.to=n7: to: no `},
		{settable, []string{"network.rate=1Mbit/s"}, `--set network.rate=1Mbit/s: `},
		{settable, []string{"traffic.science.to=n2", "network.generate.size=3"}, "<nil>"},
		{broken, []string{"seed=2"}, "test.yaml:6:"},
		{broken, []string{"interrupts[0].handler=n1"}, "<nil>"},
		{twiceBroken, []string{"interrupts[0].handler=n1"}, "test.yaml:7:"},
	} {
		if _, err := overridden(c.text, c.settings...); !strings.HasPrefix(fmt.Sprint(err), c.want) {
			t.Errorf("%q gives %v, want %s", c.settings, err, c.want)
		}
	}
}

func TestAFlowWithNoWayNamesTheOverrides(t *testing.T) {
	d := must(overridden(settable, "traffic.science.path=[9]"))
	got := d.Locate(&model.FlowError{Flow: 1, Err: errors.New("no way")}).Error()
	if !strings.HasSuffix(got, ": no way (after --set 'traffic.science.path=[9]')") {
		t.Error(got)
	}
}
