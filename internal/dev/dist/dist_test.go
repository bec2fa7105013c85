package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEveryModuleThatIsCompiledInHasItsLicence(t *testing.T) {
	t.Chdir("../../..")
	text := string(must(target{"windows", "amd64"}.licences()))
	// Only Windows has mousetrap, and only tests have goleak.
	for module, want := range map[string]bool{"spf13/cobra": true, "inconshreveable/mousetrap": true, "golang.org/x/text": true, "goleak": false} {
		if regexp.MustCompile(module+` v\S+: LICENSE`).MatchString(text) != want {
			t.Errorf("%s: want %v", module, want)
		}
	}
}

func TestAModuleWithNoLicenceStopsTheRelease(t *testing.T) {
	for path, licensed := range map[string]bool{
		"LICENSE": true, "COPYING.txt": true, "LICENSES/MIT.txt": true,
		"README.md": false, "NOTICE": false, "license.go": false, "vendor/LICENSE": false, "THIRD_PARTY_LICENSES": false,
	} {
		_, err := notices("example.com/m v1.0.0", fstest.MapFS{path: {Data: []byte("terms")}})
		if (err == nil) != licensed || err != nil && !strings.HasPrefix(err.Error(), "example.com/m v1.0.0 has no licence") {
			t.Errorf("a module with only %s: %v", path, err)
		}
	}
}

func TestArchivesHoldTheManualAndAProgramThatMayRun(t *testing.T) {
	t.Chdir("../../..")
	b, files := bundle{"top", time.Unix(1e9, 0)}, append([]file{{"spwemu", 0o755, []byte("program")}}, must(manual())...)
	tarball := tar.NewReader(must(gzip.NewReader(bytes.NewReader(must(b.tarball(files))))))
	if first := must(tarball.Next()); first.Name != "top/spwemu" || first.Mode != 0o755 || string(must(io.ReadAll(tarball))) != "program" {
		t.Errorf("the tarball begins with %+v", first)
	}
	data := must(b.zipped(files))
	zipped := must(zip.NewReader(bytes.NewReader(data), int64(len(data))))
	for path, start := range map[string]string{"top/spwemu": "program", "top/LICENSE": "MIT License", "top/docs/serve.md": "# "} {
		if !strings.HasPrefix(string(must(fs.ReadFile(zipped, path))), start) {
			t.Errorf("%s does not begin with %q", path, start)
		}
	}
}
