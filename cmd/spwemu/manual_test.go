//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

var (
	simulatorCall = regexp.MustCompile(`(?m)^(iverilog|verilator|ghdl)\b`)
	fencedBlock   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	namedFile     = regexp.MustCompile(`\A# ([\w.-]+\.yaml)\n`)
	wholeSuite    = regexp.MustCompile(`(?m)^(\w+=\S+ )*(go test|make|\.ci/run)\b.*$`)
	statedExit    = regexp.MustCompile(`(?m) +# exits? (\d).*$`)
	pageLink      = regexp.MustCompile(`\]\(([^:)#]+)[^:)]*\)`)
)

// The go command works in the checkout, as its reader would have it. A command
// that only loses the reader of its pipe (141) has not failed.
const pagePrelude = `set -o pipefail
trap 's=$?; [ $s = 141 ] || { echo "exit $s from: $BASH_COMMAND"; exit 1; }' ERR
go() { command go -C "$CHECKOUT" "$@"; }
`

// manualPages is the checkout, and the text of each page by its path from there.
func manualPages(t *testing.T) (root string, pages map[string]string) {
	t.Helper()
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob("../../docs/*.md")
	pages = map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[strings.TrimPrefix(path, "../../")] = string(text)
	}
	return root, pages
}

// pageScript runs a page's sh blocks in order. A yaml block that begins with
// "# NAME.yaml" is saved as that file. A command must end with 0, or with the N
// of its comment "# exits N". Those that would run the tests again are left out.
func pageScript(page string) string {
	script := pagePrelude
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		language, body := block[1], block[2]
		if name := namedFile.FindStringSubmatch(body); language == "yaml" && name != nil {
			script += fmt.Sprintf("cat > %s <<'END OF FILE'\n%sEND OF FILE\n", name[1], body)
		} else if language == "sh" {
			script += statedExit.ReplaceAllString(wholeSuite.ReplaceAllString(body, ""), ` && s=0 || s=$$?; [ $$s = $1 ]`)
		}
	}
	return script + "exit 0\n"
}

func runPage(t *testing.T, page string, env ...string) ([]byte, error) {
	t.Helper()
	for _, program := range append(simulatorCall.FindAllString(pageScript(page), -1), "bash") {
		if _, err := exec.LookPath(program); err != nil {
			nettest.Missing(t, program)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 4*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "bash", "-c", pageScript(page))
	cmd.Dir, cmd.WaitDelay = t.TempDir(), time.Second
	cmd.Env, cmd.SysProcAttr = append(cmd.Environ(), env...), &syscall.SysProcAttr{Setpgid: true}
	out, err := cmd.CombinedOutput()
	if cmd.Process != nil {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // whatever the page left in the background
	}
	if ctx.Err() == nil && cmd.ProcessState != nil && cmd.ProcessState.Success() {
		err = nil
	}
	return out, err
}

func TestTheManualsCommandsWork(t *testing.T) {
	root, pages := manualPages(t)
	bin := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", bin, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for name, page := range pages {
		t.Run(name, func(t *testing.T) {
			if out, err := runPage(t, page, "PATH="+bin+":"+os.Getenv("PATH"), "CHECKOUT="+root, "GOBIN="+t.TempDir()); err != nil {
				t.Errorf("%v\n%s", err, out[max(0, len(out)-3000):])
			}
		})
	}
}

func TestAPageFailsWithAnyOfItsCommands(t *testing.T) {
	for commands, works := range map[string]bool{
		"grep -q seed a.yaml\nmake nothing": true, "false  # exits 1": true, "yes | head -1": true,
		"false\ntrue": false, "false | cat": false, "true  # exits 1": false, "no-such-command  # exits 1": false,
	} {
		if out, err := runPage(t, "```yaml\n# a.yaml\nseed: 1\n```\n```text\nfalse\n```\n```sh\n"+commands+"\n```\n"); err == nil != works {
			t.Errorf("%q gives %v\n%s", commands, err, out)
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	root, pages := manualPages(t)
	for name, page := range pages {
		for _, link := range pageLink.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
			if _, err := os.Stat(filepath.Join(root, filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s links to %s, which is missing", name, link[1])
			}
		}
		if name != "README.md" && !strings.Contains(pages["README.md"], "]("+name+")") {
			t.Errorf("add %s to the table in README.md", name)
		}
	}
}
