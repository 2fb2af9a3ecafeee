package changelog

import (
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/version"
)

const (
	// versionPattern takes a numeric suffix only if it is too short to start a date.
	versionPattern = `\d+(?:\.\d+)+(?:-(?:[A-Za-z][0-9A-Za-z.-]*|\d{1,3}\b(?:\.[0-9A-Za-z]+)*)|(?:\.?(?:alpha|beta|rc|RC|dev|post|a|b)\d*)+\b)?(?:\+[0-9A-Za-z.-]+)?`
	monthPattern   = `(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?`
	dayPattern     = `\d\d?(?:st|nd|rd|th)?`
	datePattern    = `(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?:` +
		`\d{4}(?:-\d\d?-|/\d\d?/|\.\d\d?\.|[- /]` + monthPattern + `[- /])\d\d?` +
		`|\d\d?(?:-\d\d?-|/\d\d?/)(?:\d{4}|\d\d)|\d\d?\.\d\d?\.\d{4}|\d\d\.\d\d\.\d\d` +
		`|` + dayPattern + `(?:\.? |[-/]| of )` + monthPattern + `(?:,? |[-/])\d{4}` +
		`|` + monthPattern + `(?:[- /]` + dayPattern + `)?(?:,? +|[-/,])\d{4})`
	// undatedPattern is what people write in place of a date that is yet to come.
	undatedPattern = `\b(?:un-?released|not (?:yet )?released(?: yet)?|tb[adc]|upcoming|in (?:development|progress)|wip|pending|releasedate|yyyy.mm.dd)\b` +
		`|(?:\d{2,4}|\d*[x?_]{2,4})[-./](?:\d\d|[x?_]{2}|mm)[-./](?:[x?_]{2}|dd)|\?{3,}`
	addressPattern = `\]\([^)]*\)|<?https?://[^\s)>"]+>?`
)

// patterns are compiled once for a document and all its edits.
type patterns struct {
	version, date, undated, address, lead, coming, stamp, placeholder, prefix, definition, anchor *regexp.Regexp
}

func compilePatterns() *patterns {
	return &patterns{
		version: regexp.MustCompile(versionPattern),
		date:    regexp.MustCompile(`(?i)(?:^|[^0-9a-z.])(` + datePattern + `)(?:$|[^0-9a-z])`),
		undated: regexp.MustCompile(`(?i)` + undatedPattern),
		address: regexp.MustCompile(addressPattern),
		lead:    regexp.MustCompile(`(?i)^(?:[\W_]|<[^>]*>|version|release|ver\b|changes in|what's new in)*v?\.?$`),
		coming: regexp.MustCompile(`(?i)^(?:(?:the |v)?(?:next|upcoming|future|pending|current)(?: (?:release|version|changes))?|latest changes|dev|develop|(?:in )?development(?: version)?` +
			`|main|master|trunk|head|git|wip|tb[ad]|not (?:yet )?released(?: yet)?|(?:version |v)?(?:x|\d+) [xyn] [xzn]|.*\bun ?released\b.*)$`),
		stamp: regexp.MustCompile(`(?i)^[-*_>(\s]*(?:(?:released?(?: on| date)?|date|published(?: on)?)[-:*_\s]*)?(?:` +
			datePattern + `|` + undatedPattern + `)[*_.)\s]*$`),
		placeholder: regexp.MustCompile(`(?i)^(?:\\\[[^\]]*\\\]|[\W_]*(?:nothing(?: yet| here| so far)?|none(?: yet)?|no (?:unreleased )?changes(?: yet)?|n/a|tbd|todo|your contribution here)?[\W_]*)$`),
		prefix:      regexp.MustCompile(`^[*_\[]*([A-Za-z]+(?:[ /][A-Za-z]+)?)(?:[*_\]]*(?::|\s[-–—])[*_]*|\][*_]*|\*\*)\s+`),
		definition:  regexp.MustCompile(`^(?:\[([^\]]+)\]|\.\. _([^:]+)):\s+(\S+)`),
		anchor:      regexp.MustCompile(`^(?:<a (?:name|id)=[^>]*>(?:</a>)?|\.\. _[^:]+:|\(\S+\)=)\s*$`),
	}
}

// span is a part of a line. The zero span is none.
type span struct{ from, to int }

func (s span) of(text string) string { return text[s.from:s.to] }

func (s span) blanked(text string) string {
	return text[:s.from] + strings.Repeat(" ", s.to-s.from) + text[s.to:]
}

// withoutAddresses blanks the addresses of links, whose versions are not the heading's.
func (p *patterns) withoutAddresses(text string) string {
	return p.address.ReplaceAllStringFunc(text, func(address string) string { return strings.Repeat(" ", len(address)) })
}

// fields finds a heading's version and date. 2024.01.05 is a date only beside a version.
func (p *patterns) fields(title string) (number, date span) {
	title = p.withoutAddresses(title)
	dates := p.date.FindAllStringSubmatchIndex(title, -1)
	for _, found := range slices.Backward(dates) {
		date = span{found[2], found[3]}
		if number = p.versionIn(date.blanked(title)); number.to > 0 {
			return number, date
		}
	}
	if number = p.versionIn(title); number.to > 0 {
		return number, span{}
	}
	return number, date
}

// versionIn passes over a series, such as 2.1.x.
func (p *patterns) versionIn(text string) span {
	found := p.version.FindStringIndex(text)
	if found == nil || strings.HasPrefix(strings.ToLower(text[found[1]:]), ".x") {
		return span{}
	}
	return span{found[0], found[0] + len(strings.TrimRight(text[found[0]:found[1]], ".-"))}
}

func (p *patterns) dateIn(text string) span {
	if found := p.date.FindStringSubmatchIndex(text); found != nil {
		return span{found[2], found[3]}
	}
	return span{}
}

// sameVersion takes 1.6 and 1.6.0 for one.
func sameVersion(a, b string) bool {
	order, ordered := version.Compare(a, b)
	return a != "" && (a == b || ordered && order == 0 && !strings.Contains(a+b, "+"))
}
