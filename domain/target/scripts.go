package target

import (
	"embed"
	"strings"

	"homeboy/domain/shell"
)

//go:embed scripts/*.sh
var scripts embed.FS

// readingScripts is what a server needs to report on a target.
func readingScripts() string { return joinScripts("session", "survey") }

// changingScripts is what a server needs to change one.
func changingScripts() string {
	return readingScripts() + joinScripts("lock", "stage", "preserve", "exchange", "switch", "in_place", "run")
}

// joinScripts leaves out comments and indentation, which every host would get.
func joinScripts(names ...string) string {
	var joined strings.Builder
	for _, name := range names {
		text, err := scripts.ReadFile("scripts/" + name + ".sh")
		if err != nil {
			panic(err) // the names are constants, and the files are embedded
		}
		for line := range strings.Lines(string(text)) {
			if line = strings.TrimLeft(line, "\t"); line != "\n" && !strings.HasPrefix(line, "#") {
				joined.WriteString(line)
			}
		}
	}
	return joined.String()
}

// call writes a call to one of the scripts' functions. A request is one line,
// so a newline in an argument travels as the variable $nl.
func call(function string, args ...string) string {
	return function + " " + strings.ReplaceAll(shell.Join(args...), "\n", `'"$nl"'`)
}

// steps joins calls so that they run one after another.
func steps(calls ...string) string { return strings.Join(calls, "; ") }
