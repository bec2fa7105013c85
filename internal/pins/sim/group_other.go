//go:build !unix

package sim

import (
	"errors"
	"os"
	"os/exec"
)

func blockingPipe() (r, w *os.File, err error) {
	return nil, nil, errors.New("the adapter needs the pipes of Linux or macOS: on Windows, use WSL")
}

func shell(string) *exec.Cmd   { return nil }
func terminateGroup(*exec.Cmd) {}
func killGroup(*exec.Cmd)      {}
