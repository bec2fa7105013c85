// Command dist builds the release archives. Run it from the top of a checkout;
// its arguments, such as linux/amd64, replace the usual targets. It imports
// outfile, and is the emulator's inside.
package main

import (
	"bytes"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/output/outfile"
)

const (
	command = "./cmd/spwemu"
	folder  = "dist"
)

func main() {
	targets := os.Args[1:]
	if len(targets) == 0 {
		targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}
	}
	if err := release(targets); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func release(targets []string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, name := range targets {
		system, arch, _ := strings.Cut(name, "/")
		file, data, err := target{system, arch}.archive()
		if err == nil {
			err = outfile.Write(filepath.Join(folder, file), data)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Println(filepath.Join(folder, file))
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), file)
	}
	return outfile.Write(filepath.Join(folder, "SHA256SUMS"), sums)
}

type target struct{ system, arch string }

// goTool runs the go command for the target, and gives what it printed.
func (t target) goTool(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(cmd.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.arch), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return string(out), nil
}

func (t target) build() ([]byte, error) {
	scratch, err := os.MkdirTemp("", "spwemu-dist-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	path := filepath.Join(scratch, "spwemu")
	if _, err := t.goTool("build", "-buildvcs=auto", "-trimpath", "-ldflags=-s -w", "-o", path, command); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// archive is the name and the bytes of a target's archive.
func (t target) archive() (string, []byte, error) {
	binary, err := t.build()
	if err != nil {
		return "", nil, err
	}
	info, err := buildinfo.Read(bytes.NewReader(binary))
	if err != nil {
		return "", nil, err
	}
	licences, err := t.licences()
	if err != nil {
		return "", nil, err
	}
	// The commit's time, so that one commit always gives the same archives.
	b := bundle{name: fmt.Sprintf("spwemu_%s_%s_%s", strings.Trim(info.Main.Version, "()"), t.system, t.arch), time: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
	for _, setting := range info.Settings {
		if at, err := time.Parse(time.RFC3339, setting.Value); err == nil && setting.Key == "vcs.time" {
			b.time = at
		}
	}
	program, suffix, pack := "spwemu", ".tar.gz", b.tarball
	if t.system == "windows" {
		program, suffix, pack = "spwemu.exe", ".zip", b.zipped
	}
	files, err := manual()
	if err != nil {
		return "", nil, err
	}
	data, err := pack(append(files, file{program, 0o755, binary}, file{"THIRD_PARTY_LICENSES.txt", 0o644, licences}))
	return b.name + suffix, data, err
}
