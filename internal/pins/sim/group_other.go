//go:build !unix

package sim

import (
	"errors"
	"os/exec"
)

func shell(string) (*exec.Cmd, error) {
	return nil, errors.New("the adapter needs the pipes of Linux or macOS: on Windows, use WSL")
}

func terminateGroup(*exec.Cmd) {}
func killGroup(*exec.Cmd)      {}
