package bench

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/spwemu/spwemu/internal/text"
)

// Machine says what the emulator's speed is measured on.
func Machine() string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			processor = strings.TrimSpace(name)
			break
		}
	}
	return fmt.Sprintf("%s, %s, %s, %s", processor, text.Count(runtime.GOMAXPROCS(0), "core"), runtime.GOOS, runtime.Version())
}
