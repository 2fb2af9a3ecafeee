package treesitter

import (
	"regexp"
	"strings"
)

// phpRespell rewrites what the grammar lacks: private(set), constants in enums and
// property hooks. Each would end its class early, and turn the later methods into functions.
func phpRespell(source string) string {
	const visibility = `\b(?:public|protected|private)`
	source = regexp.MustCompile(`(`+visibility+`)(?:[ \t]+`+visibility+`)?\(set\)`).ReplaceAllString(source, "$1")

	enum := regexp.MustCompile(`(?m)^[ \t]*(?:<\?php\s+)?enum\s+\w+[^{};]*\{`)
	constant := regexp.MustCompile(`(?m)^[ \t]*(?:(?:final|` + visibility + `)\s+)*const\s[^;]*;`)
	source = replaceBlocks(source, enum, func(block, _ string) string {
		return constant.ReplaceAllStringFunc(block, lineBreaks)
	})

	// A hooked property becomes one whose value is a list of what its hooks mention.
	hooked := regexp.MustCompile(`(\$\w+)(?:\s*=[^;{}()]*)?\s*\{\s*(?:/\*(?s:.*?)\*/\s*|//.*\s*)*(?:final\s+)?&?(?:get|set)\s*(?:=>|[({;])`)
	mention := regexp.MustCompile(`(?:->|::)?\b[A-Za-z_]\w*\(|(?:->|::)[A-Za-z_]\w*`)
	return replaceBlocks(source, hooked, func(block, rest string) string {
		var value strings.Builder
		for _, name := range mention.FindAllString(block, -1) {
			if called, ok := strings.CutSuffix(name, "("); ok {
				name = called + "()"
			}
			if hasAnyPrefix(name, "->", "::") {
				value.WriteString("$this" + name + ",")
			} else {
				value.WriteString("'" + strings.TrimSuffix(name, "()") + "',")
			}
		}
		property := hooked.FindStringSubmatch(block)[1] + " = [" + value.String() + "]"
		if !hasAnyPrefix(strings.TrimLeft(rest, " \t\n"), ",", ")") {
			property += ";"
		}
		return property + lineBreaks(block)
	})
}

// replaceBlocks replaces each text from a match of start to the brace that closes its first.
func replaceBlocks(source string, start *regexp.Regexp, replace func(block, rest string) string) string {
	var out strings.Builder
	for {
		match := start.FindStringIndex(source)
		if match == nil {
			break
		}
		end := match[0] + blockLength(source[match[0]:])
		if end < match[1] {
			break
		}
		out.WriteString(source[:match[0]] + replace(source[match[0]:end], source[end:]))
		source = source[end:]
	}
	return out.String() + source
}

// blockLength measures text up to the end of its first pair of braces, or is zero without one.
func blockLength(text string) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func lineBreaks(text string) string { return strings.Repeat("\n", strings.Count(text, "\n")) }
