package scenarios

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

// Sizes is a range of sizes, with both ends.
type Sizes struct{ Least, Most spw.Size }

func (s Sizes) String() string { return units.FormatSize(s.Least) + ".." + units.FormatSize(s.Most) }

func parseSizes(text string) (Sizes, error) {
	first, last, _ := strings.Cut(text, "..")
	least, err := sizeNumber.value(strings.TrimSpace(first))
	most, lastErr := sizeNumber.value(strings.TrimSpace(last))
	s := Sizes{spw.Size(least), spw.Size(most)}
	return s, cmp.Or(err, lastErr, s.check())
}

func (s Sizes) check() error {
	if s.Least > s.Most {
		return fmt.Errorf("the range %s runs backwards: write %s", s, Sizes{s.Most, s.Least})
	}
	return cmp.Or(sizeNumber.check(int64(s.Least)), sizeNumber.check(int64(s.Most)))
}
