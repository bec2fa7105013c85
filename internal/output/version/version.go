// Package version names the build. It imports nothing of the project.
//
// It is the emulator's inside and not for import.
package version

import "runtime/debug"

// String is the module's version as the Go toolchain stamped it.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
