// Package manual finds the pages that `homeboy docs` prints.
package manual

import (
	"errors"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/suggest"
	"homeboy/domain/textfile"
)

const (
	pageSuffix     = ".md"
	maxSuggestions = 3
)

// Manual is every topic there is.
type Manual struct {
	// Written holds the built-in pages.
	Written fs.FS
	// Commands become the reference, under commands/.
	Commands []Command
	// Extensions are searched in order, after the built-in topics.
	Extensions []Extension
}

// Extension is the docs folder of an extension, which need not exist.
type Extension struct {
	ID   string
	Docs fs.FS
}

// Page is one topic's Markdown.
type Page struct {
	Topic   string `json:"topic"`
	Content string `json:"content"`
}

// Topics lists every topic, sorted.
func (m Manual) Topics() ([]string, error) {
	found := map[string]bool{indexOfCommands: true}
	for _, command := range m.Commands {
		found[commandsFolder+command.Name] = true
	}
	for _, folder := range m.folders() {
		err := fs.WalkDir(folder, ".", func(file string, _ fs.DirEntry, err error) error {
			if topic, isPage := strings.CutSuffix(file, pageSuffix); isPage {
				found[topic] = true
			}
			return err
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, fault.IO("list the manual's topics", err)
		}
	}
	return slices.Sorted(maps.Keys(found)), nil
}

func (m Manual) folders() []fs.FS {
	folders := []fs.FS{m.Written}
	for _, extension := range m.Extensions {
		folders = append(folders, extension.Docs)
	}
	return folders
}

// Find returns the page for a topic as a user typed it. No topic means the index.
func (m Manual) Find(typed string) (Page, error) {
	name := normalise(typed)
	for _, topic := range []string{name, commandsFolder + name, name + "/" + path.Base(name) + "-index"} {
		content, err := m.read(topic)
		if !errors.Is(err, fs.ErrNotExist) {
			return Page{Topic: topic, Content: content}, err
		}
	}
	return Page{}, m.notFound(typed, name)
}

func normalise(typed string) string {
	name := strings.TrimSuffix(strings.Trim(asTopic(typed), "/"), pageSuffix)
	switch name {
	case "":
		return "index"
	case "module", commandsFolder + "module":
		return strings.TrimSuffix(name, "module") + "extension"
	}
	return name
}

// read returns fs.ErrNotExist if nothing has the topic.
func (m Manual) read(topic string) (string, error) {
	if reference, generated := m.reference(topic); generated {
		return reference, nil
	}
	for _, folder := range m.folders() {
		if content, err := readPage(folder, topic); !errors.Is(err, fs.ErrNotExist) {
			return content, err
		}
	}
	for _, extension := range m.Extensions {
		if own, ok := strings.CutPrefix(topic, strings.ToLower(extension.ID)+"/"); ok {
			return readPage(extension.Docs, own)
		}
	}
	return "", fs.ErrNotExist
}

func readPage(folder fs.FS, topic string) (string, error) {
	file := topic + pageSuffix
	if !fs.ValidPath(file) {
		return "", fs.ErrNotExist
	}
	content, err := fs.ReadFile(folder, file)
	if errors.Is(err, fs.ErrNotExist) {
		content, err = fs.ReadFile(folder, asSpelledIn(folder, file))
	}
	if err != nil {
		return "", fault.IO("read the topic "+topic, err)
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return "", fault.IO("read the topic "+topic, err)
	}
	return text, nil
}

// asSpelledIn finds a page such as "Getting Started.md" under its topic's spelling.
func asSpelledIn(folder fs.FS, file string) string {
	found := "."
	for step := range strings.SplitSeq(file, "/") {
		entries, _ := fs.ReadDir(folder, found) // Reading the page reports any fault.
		at := slices.IndexFunc(entries, func(entry fs.DirEntry) bool { return asTopic(entry.Name()) == step })
		if at < 0 {
			return file
		}
		found = path.Join(found, entries[at].Name())
	}
	return found
}

func asTopic(text string) string { return strings.Join(strings.Fields(strings.ToLower(text)), "-") }

func (m Manual) notFound(typed, name string) error {
	missing := fault.New(fault.DocsTopicNotFound, "the manual has no topic %q", typed).With(fault.Details{"topic": typed})
	topics, _ := m.Topics() // Suggestions are a courtesy, and their failure is not the user's question.
	near := nearTopics(name, topics)
	for _, topic := range near[:min(len(near), maxSuggestions)] {
		missing = missing.Hint("Did you mean `homeboy docs %s`?", topic)
	}
	return missing.Hint("Run `homeboy docs list` for every topic.")
}

// nearTopics gives the topics that hold the last part of a name, or else those
// whose own last part it may be a slip for.
func nearTopics(name string, topics []string) (near []string) {
	stem := strings.TrimSuffix(path.Base(name), "s")
	if len(stem) < 2 {
		return nil
	}
	byTitle := map[string][]string{}
	for _, topic := range topics {
		if strings.Contains(topic, stem) {
			near = append(near, topic)
		}
		byTitle[path.Base(topic)] = append(byTitle[path.Base(topic)], topic)
	}
	if len(near) > 0 {
		return near
	}
	for _, title := range suggest.Near(path.Base(name), slices.Collect(maps.Keys(byTitle))) {
		near = append(near, byTitle[title]...)
	}
	return near
}
