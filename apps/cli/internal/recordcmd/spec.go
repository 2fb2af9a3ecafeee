package recordcmd

import (
	"encoding/base64"
	"strings"

	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shell"
	"homeboy/ports"
)

const (
	jsonFlag   = "json"
	base64Flag = "base64"
	specUsage  = "inline JSON, @FILE, or - for standard input"
)

// givenFlag returns a flag's value, and whether it was given.
func givenFlag(call command.Call, name string) (string, bool) {
	if !call.Flags.Changed(name) {
		return "", false
	}
	return call.FlagText(name), true
}

func readSpec(call command.Call, argument string) (jsondoc.Value, error) {
	text, err := call.ReadSpec(argument)
	if err != nil {
		return jsondoc.Value{}, err
	}
	source := "the spec"
	if path, isFile := strings.CutPrefix(argument, "@"); isFile {
		source = path
	} else if argument == "-" {
		source = "standard input"
	}
	spec, err := catalog.ParseSpec(source, text)
	if err != nil && text == argument && looksLikeFileName(argument) {
		return spec, fault.From(err).Hint("To read a file, put @ before its name: %s", shell.Quote("@"+argument))
	}
	return spec, err
}

func looksLikeFileName(word string) bool {
	return strings.ContainsAny(word, `./\`) && !strings.ContainsAny(word, "{[\"\n")
}

// refAndSpec reads [ID] [SPEC] with the flags that stand in for SPEC.
// No spec at all is an empty one.
func refAndSpec(call command.Call) (ref string, spec jsondoc.Value, err error) {
	encoded, isEncoded := givenFlag(call, base64Flag)
	argument, isFlagged := givenFlag(call, jsonFlag)
	words := call.Args
	hasPositional := len(words) == 2 || len(words) == 1 && looksLikeSpec(words[0])
	if len(words) == 2 || !hasPositional {
		ref = call.Arg(0)
	}
	switch {
	case isEncoded:
		spec, err = decodeSpec(encoded)
	case isFlagged:
		spec, err = readSpec(call, argument)
	case hasPositional:
		spec, err = readSpec(call, words[len(words)-1])
	default:
		spec = jsondoc.NewObject()
	}
	return ref, spec, err
}

func looksLikeSpec(word string) bool {
	return word == "-" || strings.IndexAny(strings.TrimSpace(word), "{[@") == 0
}

// decodeSpec takes either alphabet, wrapped or not, padded or not.
func decodeSpec(encoded string) (jsondoc.Value, error) {
	plain := strings.NewReplacer("-", "+", "_", "/").Replace(strings.Join(strings.Fields(encoded), ""))
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(plain, "="))
	if err != nil {
		return jsondoc.Value{}, fault.Invalid(base64Flag, "--base64 is not base64: %w", err)
	}
	return catalog.ParseSpec("the text of --base64", string(data))
}

// withFlags lays the given ones of the named flags over a spec, each as the field of its name.
func (c Commands) withFlags(call command.Call, kind ports.Kind, spec jsondoc.Value, names ...string) jsondoc.Value {
	for _, name := range names {
		if text, given := givenFlag(call, name); given {
			spec = c.withPair(kind, spec, name, text)
		}
	}
	return spec
}

func (c Commands) withPair(kind ports.Kind, spec jsondoc.Value, key, text string) jsondoc.Value {
	return c.Catalog.Override(kind, spec, key, c.Catalog.FieldValue(kind, key, text))
}

// flagTexts returns the values of a repeatable flag.
func flagTexts(call command.Call, name string) []string {
	if values, ok := call.Flags.Lookup(name).Value.(pflag.SliceValue); ok {
		return values.GetSlice()
	}
	return nil
}
