package scenarios

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"reflect"

	"github.com/spwemu/spwemu/internal/spw/units"
)

// Open reads the scenario that a command's argument names: a file, "-" for
// stdin, or a built-in. A file wins over a built-in of the same name.
func Open(arg string, stdin io.Reader) (*Document, error) {
	if arg == "-" {
		return read("stdin", stdin)
	}
	info, err := os.Stat(arg)
	if err != nil || info.IsDir() {
		if text, err := Builtin(arg); err == nil {
			return Parse(arg+builtinSuffix, text)
		}
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &Error{File: arg, Message: "there is no such file or built-in scenario" + suggestBuiltin(arg)}
	case err == nil && info.IsDir():
		return nil, &Error{File: arg, Message: "this is a folder: name a scenario file in it"}
	}
	file, err := os.Open(arg)
	if err != nil {
		return nil, unreadable(arg, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	return read(arg, file)
}

func read(filename string, r io.Reader) (*Document, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFile+1))
	if err != nil {
		return nil, unreadable(filename, err)
	}
	return Parse(filename, data)
}

func unreadable(filename string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	return &Error{File: filename, Message: "cannot read it (" + err.Error() + "): check its path and permissions"}
}

// Parse reads a scenario in YAML or JSON. It checks keys and single values;
// Resolve checks how they fit together. An error is an *Error.
func Parse(filename string, data []byte) (*Document, error) {
	d := &Document{File: filename}
	if err := d.parse(data); err != nil {
		return nil, inFile(filename, err)
	}
	return d, nil
}

func (d *Document) parse(data []byte) error {
	if len(data) > maxFile {
		return &Error{Line: 1, Column: 1, Message: "the scenario passes the limit of 16 MiB: shorten it with generate, id ranges and schedules"}
	}
	text, err := plainText(data)
	if err != nil {
		return err
	}
	root, err := parseYAML(text)
	if err != nil {
		return err
	}
	if err := checkFormat(root); err != nil {
		return err
	}
	return documentForm().decode(root, reflect.ValueOf(d).Elem(), "scenario")
}

// checkFormat comes first, since a newer file may have keys unknown here.
func checkFormat(root *node) error {
	at := place{root}.key("format")
	if at.node == root || isNull(at.node) {
		return nil
	}
	if format, err := units.ParseInt(at.node.text); err != nil || format != Format {
		return at.errorf("format %s is unknown, so the file is from a newer release: upgrade spwemu, which now reads format %d",
			show(at.node.text), Format)
	}
	return nil
}
