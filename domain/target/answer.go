package target

import (
	"bytes"
	"fmt"
	"strings"
)

// maxAnswer bounds what one request may bring back: several million paths.
const maxAnswer = 1 << 30

// answer holds the named sections that a request printed.
type answer map[string][]string

// text returns a section's first occurrence.
func (a answer) text(section string) string {
	if texts := a[section]; len(texts) > 0 {
		return texts[0]
	}
	return ""
}

func (a answer) has(section string) bool { return len(a[section]) > 0 }

// answerReader cuts the server's output into answers as it arrives.
type answerReader struct {
	// opening starts each section, and is followed by its name and a newline.
	opening  string
	pending  bytes.Buffer
	searched int
	deliver  func(answer)
}

func (r *answerReader) Write(data []byte) (int, error) {
	if r.pending.Len() > maxAnswer {
		return 0, fmt.Errorf("the server's answer is over %d MiB", maxAnswer>>20)
	}
	r.pending.Write(data)
	closing := []byte(r.opening + "end\n")
	for {
		at := bytes.Index(r.pending.Bytes()[r.searched:], closing)
		if at < 0 {
			r.searched = max(0, r.pending.Len()-len(closing))
			return len(data), nil
		}
		r.deliver(r.parse(string(r.pending.Next(r.searched + at))))
		r.pending.Next(len(closing))
		r.searched = 0
	}
}

// unfinished returns what the server said before it ended in mid-answer.
func (r *answerReader) unfinished() answer { return r.parse(r.pending.String()) }

func (r *answerReader) parse(text string) answer {
	sections := answer{}
	for _, section := range strings.Split(text, r.opening)[1:] {
		name, content, _ := strings.Cut(section, "\n")
		sections[name] = append(sections[name], content)
	}
	return sections
}
