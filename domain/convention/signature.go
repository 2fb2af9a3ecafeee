package convention

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/domain/phrase"
	"homeboy/ports"
)

// declaration is one file's versions of an expected method: several types in it may have one.
type declaration struct {
	file      *corpus.File
	functions []*ports.Function
}

func (g *group) signatureMismatches() map[*corpus.File][]finding.Finding {
	mismatches := map[*corpus.File][]finding.Finding{}
	declared := g.declarations()
	for _, method := range g.ExpectedMethods {
		problems := map[*corpus.File][]string{}
		compare(declared[method], parameterCount, problems)
		compare(slices.DeleteFunc(slices.Clone(declared[method]), declaration.takesNoModifiers), g.modifiers, problems)
		for _, one := range declared[method] {
			if len(problems[one.file]) > 0 {
				mismatches[one.file] = append(mismatches[one.file], finding.New(finding.SignatureMismatch, one.file.At(one.functions[0].Lines), method,
					fmt.Sprintf("Signature mismatch for %s: %s", method, strings.Join(problems[one.file], "; ")),
					fmt.Sprintf("Declare %s() as the other files in %s do", method, g.Name)))
			}
		}
	}
	return mismatches
}

func (g *group) declarations() map[string][]declaration {
	declared := map[string][]declaration{}
	for _, file := range g.files {
		own := map[string][]*ports.Function{}
		for i := range file.Functions {
			function := &file.Functions[i]
			if _, ok := slices.BinarySearch(g.ExpectedMethods, function.Name); ok && file.Parsed && !function.Nested && !function.Broken {
				own[function.Name] = append(own[function.Name], function)
			}
		}
		for name, functions := range own {
			declared[name] = append(declared[name], declaration{file, functions})
		}
	}
	return declared
}

// compare notes the files in which an aspect differs from the commonest, unless that is tied.
func compare(declared []declaration, aspect func(*ports.Function) string, problems map[*corpus.File][]string) {
	counts := map[string]int{}
	var commonest string
	var most int
	for _, one := range declared {
		value := aspect(one.functions[0])
		if counts[value]++; counts[value] > most {
			commonest, most = value, counts[value]
		} else if counts[value] == most {
			commonest = ""
		}
	}
	for _, one := range declared {
		if commonest != "" && !slices.ContainsFunc(one.functions, func(function *ports.Function) bool { return aspect(function) == commonest }) {
			problems[one.file] = append(problems[one.file], fmt.Sprintf("expected %s, found %s", commonest, aspect(one.functions[0])))
		}
	}
}

func parameterCount(function *ports.Function) string {
	return phrase.Count(len(function.Parameters), "parameter", "parameters")
}

// takesNoModifiers reports a Swift protocol's requirement, whose access is the protocol's.
func (d declaration) takesNoModifiers() bool {
	return d.file.Language == ports.LanguageSwift && d.functions[0].Body.Start == 0
}

// modifiers spells the visibility as the group's language does.
func (g *group) modifiers(function *ports.Function) string {
	visibility := string(function.Visibility)
	switch language := g.files[0].Language; {
	case language == ports.LanguageSwift && function.Visibility == ports.Protected:
		visibility = "internal"
	case language == ports.LanguageRust && function.Visibility == ports.Protected:
		visibility = "pub(...)"
	case language == ports.LanguageRust && function.Visibility == ports.Public:
		visibility = "pub"
	}
	return "`" + strings.Join(append([]string{visibility}, function.Modifiers...), " ") + "`"
}
