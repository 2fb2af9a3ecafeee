package sshconfig

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/adapters/ssh/internal/wildcard"
	"homeboy/ports"
)

// maxIncludeDepth is OpenSSH's own limit.
const maxIncludeDepth = 16

// config is the outline of the ssh_config files: enough to tell which hosts are
// sure to get the same answer from ssh -G, and to stand in where there is no ssh.
type config struct {
	sections []section
	// opaque names something that only ssh can evaluate, if there is any.
	opaque string
	// partial means that ssh may read files which are not in sections.
	partial bool
}

// section is a run of directives that apply to the same hosts.
type section struct {
	// guards holds the patterns of each Host line that must match.
	guards     [][]string
	directives []directive
}

type directive struct {
	// keyword is the lower case of written.
	keyword, written string
	// words has its quotes removed, and line is the text as written.
	words []string
	line  string
}

// read adds a file's sections. A relative Include is found in folder.
func (c *config) read(station ports.Workstation, path, folder string, guards [][]string, depth int) error {
	if depth > maxIncludeDepth {
		return fmt.Errorf("%s includes itself", path)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	active := guards
	c.open(active)
	for line := range strings.Lines(string(text)) {
		switch d := parseDirective(line); d.keyword {
		case "":
		case "host":
			active = append(slices.Clip(guards), d.words)
			c.open(active)
		case "include":
			if err := c.include(station, d.words, folder, active, depth); err != nil {
				return err
			}
			c.open(active)
		default:
			c.add(path, d)
		}
	}
	return nil
}

func (c *config) include(station ports.Workstation, patterns []string, folder string, guards [][]string, depth int) error {
	for _, pattern := range patterns {
		pattern = station.ExpandHome(pattern)
		if strings.ContainsAny(pattern, "%$") || strings.HasPrefix(pattern, "~") {
			c.opaque, c.partial = "Include "+pattern, true
		}
		if !filepath.IsAbs(pattern) {
			pattern = filepath.Join(folder, pattern)
		}
		paths, err := filepath.Glob(pattern)
		if err != nil || strings.Contains(pattern, "[") {
			c.opaque, c.partial = "Include "+pattern, true
		}
		for _, path := range paths {
			if err := c.read(station, path, folder, guards, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *config) open(guards [][]string) { c.sections = append(c.sections, section{guards: guards}) }

func (c *config) add(path string, d directive) {
	if d.keyword == "match" || d.keyword == "canonicalizehostname" && !strings.EqualFold(d.line, "no") {
		c.opaque = fmt.Sprintf("%q in %s", d.keyword, path)
	}
	last := &c.sections[len(c.sections)-1]
	last.directives = append(last.directives, d)
}

func parseDirective(line string) directive {
	line = strings.TrimSpace(line)
	end := strings.IndexAny(line, " \t=")
	if end < 0 || line[0] == '#' {
		return directive{}
	}
	rest := strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line[end:]), "="))
	written := strings.Trim(line[:end], `"`)
	return directive{keyword: strings.ToLower(written), written: written, words: splitWords(rest), line: rest}
}

// splitWords splits at spaces outside quotes, and stops at a comment.
func splitWords(text string) []string {
	var words []string
	for text = strings.TrimLeft(text, " \t"); text != "" && text[0] != '#'; text = strings.TrimLeft(text, " \t") {
		var word string
		word, text = cutWord(text)
		words = append(words, word)
	}
	return words
}

func cutWord(text string) (word, rest string) {
	var kept []byte
	var quote byte
	for i := 0; i < len(text); i++ {
		switch char := text[i]; {
		case char == '\\' && i+1 < len(text) && strings.IndexByte(`\"' `, text[i+1]) >= 0:
			i++
			kept = append(kept, text[i])
		case quote == 0 && (char == ' ' || char == '\t'):
			return string(kept), text[i:]
		case quote == 0 && (char == '"' || char == '\''):
			quote = char
		case quote != 0 && char == quote:
			quote = 0
		default:
			kept = append(kept, char)
		}
	}
	return string(kept), ""
}

func (s section) appliesTo(host string) bool {
	return !slices.ContainsFunc(s.guards, func(patterns []string) bool { return !wildcard.MatchList(patterns, host) })
}

// personal reports whether ssh -G works the host's own name into the section's values.
func (s section) personal() bool {
	return slices.ContainsFunc(s.directives, func(d directive) bool {
		switch d.keyword {
		case "hostname":
			return true
		case "controlpath", "proxycommand", "localcommand":
			return false // Asked about apart, unused here, or printed with their tokens.
		}
		return strings.Contains(d.line, "%")
	})
}

// class returns text that is the same for two hosts only if the files say the
// same about both. It returns false for a host that must be asked about by name.
func (c *config) class(host string) (string, bool) {
	if c.opaque != "" || host != strings.ToLower(host) {
		return "", false
	}
	class := make([]byte, len(c.sections))
	for i, section := range c.sections {
		if !section.appliesTo(host) {
			continue
		}
		if section.personal() {
			return "", false
		}
		class[i] = 1
	}
	return string(class), true
}

// mentions reports whether a directive has the word as it stands.
func (c *config) mentions(word string) bool {
	return slices.ContainsFunc(c.sections, func(s section) bool {
		return slices.ContainsFunc(s.directives, func(d directive) bool { return slices.Contains(d.words, word) })
	})
}

// setFor lists the keywords under the Host and Match lines that name the host by more than *.
func (c *config) setFor(host string) (keywords []string) {
	names := func(words []string) bool {
		return slices.ContainsFunc(words, func(word string) bool {
			return word != "*" && wildcard.MatchList(strings.Split(word, ","), host)
		})
	}
	for _, s := range c.sections {
		named := slices.ContainsFunc(s.guards, names) && s.appliesTo(host)
		for _, d := range s.directives {
			if d.keyword == "match" {
				named = names(d.words)
			}
			if named {
				keywords = append(keywords, d.keyword)
			}
		}
	}
	return keywords
}
