package text

import (
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w./,:=+@-]+$`)

// ShellWord is a word as a shell must be given it.
func ShellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// ShellPath is ShellWord for a path, which must not be taken for a flag.
func ShellPath(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	return ShellWord(path)
}
