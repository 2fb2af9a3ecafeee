package inputs

import (
	"fmt"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// splitWords splits as a shell does, honouring quotes and backslashes, but
// expands nothing: $HOME, $(date), ~ and * stay as they are written.
func splitWords(text string) ([]string, error) {
	var words []string
	parser := syntax.NewParser(syntax.Variant(syntax.LangPOSIX))
	for word, err := range parser.WordsSeq(strings.NewReader(text)) {
		if err != nil {
			return nil, fmt.Errorf("cannot split %q into words: %w; close any quote, and quote shell syntax such as ; or |",
				strings.TrimSpace(text), err)
		}
		words = append(words, literal(text, word.Parts, false))
	}
	return words, nil
}

func literal(source string, parts []syntax.WordPart, quoted bool) string {
	var text strings.Builder
	for _, part := range parts {
		switch part := part.(type) {
		case *syntax.Lit:
			text.WriteString(unescape(part.Value, quoted))
		case *syntax.SglQuoted:
			text.WriteString(part.Value)
		case *syntax.DblQuoted:
			text.WriteString(literal(source, part.Parts, true))
		default:
			text.WriteString(source[part.Pos().Offset():part.End().Offset()])
		}
	}
	return text.String()
}

// unescape drops the backslashes that escape something. Between double quotes, only a few do.
func unescape(value string, quoted bool) string {
	var text strings.Builder
	for i := 0; i < len(value); i++ {
		if value[i] == '\\' && i+1 < len(value) && (!quoted || strings.IndexByte("$`\"\\", value[i+1]) >= 0) {
			i++
		}
		text.WriteByte(value[i])
	}
	return text.String()
}
