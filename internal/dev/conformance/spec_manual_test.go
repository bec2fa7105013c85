package conformance

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
)

func specFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// specTests is the source of the test files that match.
func specTests(t *testing.T, pattern string) string {
	t.Helper()
	paths, _ := filepath.Glob(pattern) // the pattern is well formed
	var source strings.Builder
	for _, path := range paths {
		source.WriteString(specFile(t, path))
	}
	return source.String()
}

func TestManualNamesEveryTestOfAClauseAndNoOther(t *testing.T) {
	manual, all := specFile(t, "../../../docs/clauses.md"), specTests(t, "*_test.go")
	for _, name := range regexp.MustCompile(`\bTest[A-Z]\w+`).FindAllString(manual, -1) {
		if !strings.Contains(all, "\nfunc "+name+"(") {
			t.Errorf("docs/clauses.md names %s, which does not exist", name)
		}
	}
	citing := regexp.MustCompile(`\n// (?:Spec|Report|Rev\.1) \d.*\n(?://.*\n)*func (Test\w+)`)
	for _, match := range citing.FindAllStringSubmatch(specTests(t, "spec_*_test.go")+specTests(t, "re[pv]*_test.go"), -1) {
		if !strings.Contains(manual, "`"+match[1]+"`") {
			t.Errorf("docs/clauses.md leaves out %s", match[1])
		}
	}
}

func TestEveryClauseIsCitedByATestInItsRowOfTheManual(t *testing.T) {
	clauses := strings.Fields("1.1 2.6b 2.6c 2.6d 2.3.2.1 2.3.2.2 2.3.2.2.1 2.3.2.3 2.3.2.4 2.3.2.5 2.3.2.6 2.3.2.7 2.3.2.7.1 2.3.2.8 2.3.2.9 2.3.2.10")
	for section, last := range map[string]rune{
		"1": 'g', "2.1": 'c', "2.2": 'w', "2.3.1": 'c', "2.3.2": 'e', "2.3.3": 'f', "2.3.4": 'i', "2.4.1": 'd', "2.4.2": 'f', "2.5.1": 'g', "2.5.2": 'd',
	} {
		for item := 'a'; item <= last; item++ {
			clauses = append(clauses, section+string(item))
		}
	}
	manual, source := specFile(t, "../../../docs/clauses.md"), specTests(t, "spec_*_test.go")+specTests(t, "report_*_test.go")
	for _, clause := range clauses {
		quoted := regexp.QuoteMeta(clause)
		row := regexp.MustCompile(`\n\|[^|]* ` + quoted + `[, ].*?` + "`(Test\\w+)`").FindStringSubmatch(manual)
		if row == nil {
			t.Errorf("docs/clauses.md has no test for %s", clause)
		} else if !regexp.MustCompile(`// .* ` + quoted + `\d?([,; ]|\.\s).*\n?(//.*\n)*func ` + row[1] + `\(`).MatchString(source) {
			t.Errorf("%s does not cite %s", row[1], clause)
		}
	}
}

// Each clause in a row of Rev.1's tables is cited by one of that row's tests.
func TestEveryRowOfRev1IsCitedByItsTests(t *testing.T) {
	source := specTests(t, "*_test.go")
	rows := regexp.MustCompile(`\n\| (5\.[^|]*) \|.*\| (.Test.*) \|`).FindAllStringSubmatch(specFile(t, "../../../docs/clauses.md"), -1)
	for _, row := range rows {
		var comments string
		for _, name := range regexp.MustCompile(`Test\w+`).FindAllString(row[2], -1) {
			comments += regexp.MustCompile(`(//.*\n)*func ` + name + `\(`).FindString(source)
		}
		for clause := range strings.SplitSeq(row[1], ", ") {
			if !regexp.MustCompile(`Rev\.1 (.* )?` + regexp.QuoteMeta(clause) + `([,;: ]|\.\s)`).MatchString(comments) {
				t.Errorf("no test in the row of %s cites it", clause)
			}
		}
	}
	if len(rows) == 0 {
		t.Error("docs/clauses.md has no row of Rev.1")
	}
}

func TestManualShowsEachHazardAndATrueStory(t *testing.T) {
	manual := specFile(t, "../../../docs/hazards.md")
	for name, pair := range hazardPairs {
		if !regexp.MustCompile("\n\\| `hazard-" + name + "` .*`" + string(pair.rule) + "`").MatchString(manual) {
			t.Errorf("docs/hazards.md has no row for hazard-%s and %s", name, pair.rule)
		}
	}
	if story := play(t, "%s", hazardText(t, "hazard-early-ack")).storyOf(model.DuplicateDelivery); !strings.Contains(manual, story) {
		t.Errorf("docs/hazards.md does not tell this story:\n%s", story)
	}
}
