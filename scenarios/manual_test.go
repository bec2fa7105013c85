package scenarios

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheManualHasEveryKeyAndAWorkingExample(t *testing.T) {
	manual := string(must(os.ReadFile("../docs/scenarios.md")))
	for _, fd := range allFields(documentForm()) {
		if !regexp.MustCompile("[` {]" + fd.key + "[`:,}]").MatchString(manual) {
			t.Errorf("the manual does not have %s", fd.key)
		}
	}
	_, example, _ := strings.Cut(manual, "```yaml\n")
	example, _, _ = strings.Cut(example, "```")
	equal(t, "links", wiring(resolve(t, example)), "camera.1-r1.1 r1.2-r2.1 r2.2-obc.1")
}
