package doctool

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// commentAbove gives, as one line, the comment over the line that holds offset.
// Attributes may lie between them. Tags such as @param, and all after them, are left out.
func commentAbove(text string, offset int) string {
	var lines []string
	inBlock := false
	for end := strings.LastIndexByte(text[:offset], '\n'); end >= 0; {
		start := strings.LastIndexByte(text[:end], '\n')
		line := strings.TrimSpace(text[start+1 : end])
		end = start
		if !inBlock && isAttribute(line) {
			continue
		}
		if opens := strings.Index(line, "/*"); opens == 0 {
			lines = append(lines, uncomment(line))
			break
		} else if inBlock = inBlock || opens < 0 && strings.HasSuffix(line, "*/"); !inBlock && !isLineComment(line) {
			break
		}
		lines = append(lines, uncomment(line))
	}
	slices.Reverse(lines)
	if tag := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "@") }); tag >= 0 {
		lines = lines[:tag]
	}
	return strings.Join(strings.Fields(strings.Join(lines, " ")), " ")
}

func isAttribute(line string) bool {
	return strings.HasPrefix(line, "#[") || strings.HasPrefix(line, "@")
}

func isLineComment(line string) bool {
	return strings.HasPrefix(line, "//") || strings.HasPrefix(line, "#") && !isAttribute(line) && !strings.HasPrefix(line, "#!")
}

func uncomment(line string) string {
	return strings.TrimSpace(strings.TrimLeft(strings.TrimSuffix(line, "*/"), "/*#!"))
}

// blockFields lists the members of the first {} in text. Commas, semicolons and
// line ends part them, and whatever is nested in a member is passed over.
func blockFields(text string) []Field {
	_, block, _ := strings.Cut(text, "{")
	var fields []Field
	var member strings.Builder
	start, depth, angles := 0, 0, 0
	for at := 0; at < len(block) && depth >= 0; at++ {
		if length := opaque(block[at:]); length > 0 {
			if depth == 0 && (block[at] == '"' || block[at] == '\'') {
				member.WriteString(block[at : at+length])
			}
			at += length - 1
			continue
		}
		letter := block[at]
		if depth == 0 {
			member.WriteByte(letter)
			angles = anglesAfter(angles, letter)
		}
		depth += strings.Count("{[(", block[at:at+1]) - strings.Count("}])", block[at:at+1])
		if depth < 0 || depth == 0 && angles == 0 && strings.IndexByte(",;\n", letter) >= 0 {
			if name := memberName(member.String()); name != "" {
				fields = append(fields, Field{strings.Clone(name), memberComment(block, start)})
			}
			member.Reset()
			start = at + 1
		}
	}
	return fields
}

// anglesAfter follows the brackets of a generic type, whose commas part no members.
func anglesAfter(angles int, letter byte) int {
	switch letter {
	case '<':
		return angles + 1
	case '>':
		return max(angles-1, 0)
	case '\n':
		return 0
	}
	return angles
}

// opaque gives the length of the comment or one-line string that text starts with.
func opaque(text string) int {
	switch {
	case strings.HasPrefix(text, "/*"):
		comment, _, _ := strings.Cut(text, "*/")
		return len(comment) + len("*/")
	case strings.HasPrefix(text, "//"), strings.HasPrefix(text, "# "):
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	case strings.IndexByte("\"'`", text[0]) < 0:
		return 0
	}
	for at := 1; at < len(text) && text[at] != '\n'; at++ {
		switch text[at] {
		case '\\':
			at++
		case text[0]:
			return at + 1
		}
	}
	return 0
}

// memberComment is empty for a member that follows another on its line.
func memberComment(block string, start int) string {
	if start == 0 || block[start-1] != '\n' {
		return ""
	}
	return commentAbove(block, start)
}

// memberName reads `pub name: Type`, `Name Type`, `public int $name = 1`, `Variant(Type)` and `"name": value`.
func memberName(member string) string {
	member = strings.TrimSpace(strings.Replace(member, "pub(", "pub ", 1))
	if member == "" || isAttribute(member) {
		return ""
	}
	if quote := member[:1]; quote == `"` || quote == "'" {
		name, _, _ := strings.Cut(member[1:], quote)
		return name
	}
	head := member[:strings.IndexAny(member+":", ":=({")]
	_, variable, _ := strings.Cut(head, "$")
	words := strings.FieldsFunc(cmp.Or(variable, head), func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	modifiers := strings.Fields("pub public protected private static readonly final abstract async const var let case fn func function")
	for len(words) > 1 && slices.Contains(modifiers, words[0]) {
		words = words[1:]
	}
	if len(words) == 0 {
		return ""
	}
	return words[0]
}
