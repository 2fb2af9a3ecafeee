package changelog

import (
	"slices"
	"strings"
)

// parser reads the body of one section.
type parser struct {
	document *Document
	section  *Section
	headings map[int]heading

	subsection string
	// fence is what closes the open block of code, if there is one.
	fence string
	// nestedFrom is the indent from which a bullet belongs to the last entry, or 0.
	nestedFrom int
	// blockInEntry is true if the open block belongs to the last entry.
	blockInEntry bool
}

func (p *parser) readSection() {
	d, section := p.document, p.section
	at := d.textFrom(section.heading.end)
	if line := bareLine(d.Lines, at); at < section.End && section.Date == "" && p.isStamp(line) {
		section.stamp, section.Date = at, d.is.dateIn(line).of(line)
		at++
	}
	for ; at < section.End; at++ {
		if title, found := p.headings[at]; found && p.opensSubsection(title) {
			p.subsection, p.nestedFrom, at = title.title, 0, title.end-1
			section.subsections = append(section.subsections, subsection{heading: title, kind: kindOf(title.title)})
			continue
		}
		p.read(at, bareLine(d.Lines, at))
	}
}

// isStamp knows a line that gives the date or stands for it. A bullet such as "- WIP" is an entry.
func (p *parser) isStamp(line string) bool {
	if len(line) >= longestTitle || !p.document.is.stamp.MatchString(line) || p.isPlaceholder(line) {
		return false
	}
	if bullet := bulletOf(strings.TrimSpace(line)); bullet != "" {
		lower := strings.ToLower(line)
		return !p.section.Next && !slices.Contains(p.document.said, strings.TrimSpace(line)[len(bullet):]) &&
			(strings.ContainsAny(line, "0123456789") || strings.Contains(lower, "release") || strings.Contains(lower, "date"))
	}
	return true
}

// opensSubsection takes a line without markup for a title only if it is short and stands
// above a list, or names a type in a next section, where the list may be yet to come.
func (p *parser) opensSubsection(title heading) bool {
	if p.fence != "" || title.marked() {
		return p.fence == ""
	}
	below := strings.TrimSpace(bareLine(p.document.Lines, p.document.textFrom(title.end)))
	named := title.rank == boldRank && title.close != "" || title.rank == plainRank && !p.follows(title.start) && kindOf(title.title) != ""
	listed := bulletOf(below) != "" || isEmptyBullet(below) || p.section.Next && title.rank == boldRank && kindOf(title.title) != ""
	return named && listed && strings.Count(title.title, " ") < 3 && !strings.HasSuffix(title.title, ".")
}

func (p *parser) read(number int, line string) {
	content := strings.TrimLeft(line, " \t")
	margin := line[:len(line)-len(content)]
	indent := len(strings.ReplaceAll(margin, "\t", "    "))
	nested := p.nestedFrom > 0 && indent >= p.nestedFrom
	switch marker := bulletOf(content); {
	case p.fence != "":
		p.readBlock(number, content)
	case closer(content) != "":
		p.fence, p.blockInEntry = closer(content), nested || p.follows(number)
	case content == "", content == "* * *", content == "- - -": // Rules.
	case nested:
		p.lastEntry().end = number + 1
	case p.isPlaceholder(content):
		p.section.placeholders = append(p.section.placeholders, number)
	case marker != "":
		entry := Entry{Text: content[len(marker):], Subsection: p.subsection, Line: number, end: number + 1, marker: line[:len(margin)+len(marker)]}
		p.section.Entries, p.nestedFrom = append(p.section.Entries, entry), indent+2
	case p.follows(number) && !strings.ContainsAny(content[:1], "#<-=") && !strings.Contains(content, "]: "):
		p.lastEntry().end = number + 1 // A wrapped line that is not indented.
	default:
		p.nestedFrom = 0
	}
}

// isPlaceholder knows a line such as "- Nothing yet" in a next section.
func (p *parser) isPlaceholder(content string) bool {
	text := content[len(bulletOf(content)):]
	if !p.section.Next || len(text) >= longestTitle || strings.HasPrefix(text, `"`) || slices.Contains(p.document.said, text) {
		return false
	}
	return isEmptyBullet(text) || (wordsOf(text) != "" || text == "...") && isASCII(text) && p.document.is.placeholder.MatchString(text)
}

func isEmptyBullet(content string) bool { return content != "" && bulletOf(content+" ") == content+" " }

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(char rune) bool { return char > '~' })
}

const commentEnd = "-->"

// closer is what ends the block that a line opens, or "" if it opens none.
func closer(content string) string {
	switch {
	case strings.HasPrefix(content, "<!--") && !strings.Contains(content, commentEnd):
		return commentEnd
	case strings.HasPrefix(content, "~~~"), strings.HasPrefix(content, "```") && !strings.Contains(strings.TrimLeft(content, "`"), "`"):
		return content[:len(content)-len(strings.TrimLeft(content, content[:1]))]
	}
	return ""
}

func closes(fence, content string) bool {
	return fence == commentEnd && strings.Contains(content, commentEnd) || strings.HasPrefix(content, fence) && strings.Trim(content, fence[:1]) == ""
}

func (p *parser) readBlock(number int, content string) {
	if p.blockInEntry {
		p.lastEntry().end = number + 1
	}
	if closes(p.fence, content) {
		p.fence = ""
	}
}

// follows reports whether a line comes straight after an entry.
func (p *parser) follows(number int) bool { return p.nestedFrom > 0 && p.lastEntry().end == number }

func (p *parser) lastEntry() *Entry { return &p.section.Entries[len(p.section.Entries)-1] }
