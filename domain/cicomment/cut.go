package cicomment

import (
	"slices"
	"strings"
)

// Cut fits Markdown into limit bytes by dropping whole lines from its end, and
// adds a note. Findings, which are list items, go first, so that verdicts stay.
func Cut(text string, limit int, note string) string {
	if len(text) <= limit {
		return text
	}
	const fence, closeDetails = "```", "\n\n</details>"
	lines := strings.Split(text, "\n")
	excess := len(text) + len("\n"+fence+closeDetails+"\n\n"+note) - limit
	dropped := make([]bool, len(lines))
	for _, prefix := range []string{"- ", ""} {
		for at, line := range slices.Backward(lines) {
			if excess > 0 && !dropped[at] && strings.HasPrefix(line, prefix) {
				dropped[at], excess = true, excess-len(line)-1
			}
		}
	}
	if excess > 0 {
		return ""
	}
	var kept []string
	for at, line := range lines {
		if !dropped[at] {
			kept = append(kept, line)
		}
	}
	// Text from earlier versions may be cut inside a block.
	text = strings.Join(kept, "\n")
	if strings.Count("\n"+text, "\n"+fence)%2 == 1 {
		text += "\n" + fence
	}
	if strings.Count("\n"+text, "\n<details") > strings.Count(text, "</details>") {
		text += closeDetails
	}
	return strings.TrimSpace(text + "\n\n" + note)
}
