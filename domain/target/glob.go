package target

import (
	"path"
	"strings"
)

// tidyGlob reduces the ways of naming a folder to one: uploads, /uploads/,
// ./uploads and uploads/** all mean the folder with everything in it.
func tidyGlob(glob string) string {
	glob = strings.TrimPrefix(path.Clean("/"+glob), "/")
	for strings.HasSuffix(glob, "/**") || strings.HasSuffix(glob, "/**/*") {
		glob = glob[:strings.LastIndex(glob, "/**")]
	}
	return glob
}

// findWords translates one glob that has no braces. In find's -path a star also
// matches slashes, so a glob without ** gets a limit on depth, and one with **
// has its last part matched by -name.
func findWords(glob string) []string {
	parts := strings.Split(glob, "/")
	if !strings.Contains(glob, "**/") {
		return []string{"-path", "./" + glob, "!", "-path", "." + strings.Repeat("/*", len(parts)+1)}
	}
	patterns := []string{"."}
	for _, part := range parts {
		for i, pattern := range patterns {
			if part != "**" {
				patterns[i] += "/" + part
			} else if !strings.HasSuffix(pattern, "/*") {
				patterns = append(patterns, pattern+"/*")
			}
		}
	}
	words := []string{"-name", parts[len(parts)-1], "("}
	for _, pattern := range patterns {
		words = append(words, "-path", pattern, "-o")
	}
	words[len(words)-1] = ")"
	return words
}

// expandBraces turns a{b,c} into ab and ac, which find cannot do.
func expandBraces(glob string) []string {
	var cuts []int // the opening brace, its commas and the closing brace
	depth := 0
	for at := 0; at < len(glob); at++ {
		switch character := glob[at]; {
		case character == '\\':
			at++
		case character == '{':
			if depth++; depth == 1 {
				cuts = append(cuts, at)
			}
		case character == ',' && depth == 1:
			cuts = append(cuts, at)
		case character == '}' && depth > 1:
			depth--
		case character == '}' && depth == 1:
			return expandAt(glob, append(cuts, at))
		}
	}
	return []string{glob}
}

func expandAt(glob string, cuts []int) []string {
	before, after := glob[:cuts[0]], glob[cuts[len(cuts)-1]+1:]
	var globs []string
	for i, end := range cuts[1:] {
		globs = append(globs, expandBraces(before+glob[cuts[i]+1:end]+after)...)
	}
	return globs
}
