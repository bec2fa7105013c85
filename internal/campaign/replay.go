package campaign

import (
	"cmp"
	"strings"

	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

// Origin is how the user named the Spec's scenario, for commands that replay a
// case with --set. It is no part of a campaign's identity.
type Origin struct {
	// Words is the scenario's argument and its flags, as a shell takes them. It is
	// empty for one that cannot be read again, such as standard input.
	Words string `json:"words,omitempty"`
	// Flags ends each command. Like Words, it is only ever shown.
	Flags string `json:"flags,omitempty"`
}

// Save hands over the scenario to be a file, if nothing else names it.
func (o *Origin) Save(scenario string, save func(name, text string) (path string, err error)) error {
	if o.Words != "" {
		return nil
	}
	path, err := save(report.ScenarioFile, scenario)
	if err == nil {
		o.Words = text.ShellPath(path)
	}
	return err
}

// Replay is the command that runs the scenario with these overrides.
func (o Origin) Replay(overrides ...scenarios.Override) string {
	words := []string{"spwemu run", cmp.Or(o.Words, report.ScenarioFile)}
	for _, override := range overrides {
		override.Flag = "--set"
		words = append(words, override.String())
	}
	return strings.Join(words, " ") + o.Flags
}
