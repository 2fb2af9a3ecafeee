package target

import (
	"embed"
	"slices"
	"strings"

	"homeboy/domain/shell"
)

//go:embed scripts/*.sh
var scripts embed.FS

// versionScripts is what a server needs to report a version.
func versionScripts() string { return joinScripts("session") }

// readingScripts is what it needs to report on a target.
func readingScripts() string { return versionScripts() + joinScripts("survey", "state") }

// changingScripts is what it needs to change one.
func changingScripts() string {
	return readingScripts() + joinScripts("lock", "vault", "stage", "switch", "run")
}

// load is a request that defines the functions of a script which few deploys need.
func load(name string) string { return call("eval", joinScripts(name)) }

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

func assign(variable, value string) string {
	return variable + "=" + strings.TrimPrefix(call("", value), " ")
}

// steps joins calls so that they run one after another. Empty ones are left out.
func steps(calls ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(calls), func(one string) bool { return one == "" }), "; ")
}

// block groups calls into one command.
func block(calls ...string) string { return "{ " + steps(append([]string{":"}, calls...)...) + "; }" }

// batches cuts paths into lists that any system takes as arguments.
func batches(paths []string) [][]string {
	const limit = 96 << 10
	var all [][]string
	for start, end, size := 0, 0, 0; start < len(paths); start, size = end, 0 {
		for ; end < len(paths) && size < limit; end++ {
			size += len(paths[end]) + 16 // each also takes a pointer
		}
		all = append(all, paths[start:end])
	}
	return all
}

// callOn calls a function on each batch of a listing's paths, after some other
// arguments. With no paths there is no call.
func callOn(paths []string, function string, args ...string) string {
	var calls []string
	for _, batch := range batches(paths) {
		calls = append(calls, call(function, slices.Concat(args, dotted(batch))...))
	}
	return steps(calls...)
}

// dotted keeps a tool from taking a name for an option.
func dotted(names []string) []string {
	paths := make([]string, len(names))
	for i, name := range names {
		if paths[i] = name; name != "." {
			paths[i] = "./" + name
		}
	}
	return paths
}
