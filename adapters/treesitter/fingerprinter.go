// Package treesitter fingerprints source files with the built-in parsers. One
// walker serves every language, driven by that language's table.
package treesitter

import (
	"context"
	"fmt"
	"path"
	"runtime"
	"strings"
	"sync"

	"homeboy/adapters/treesitter/internal/flat"
	"homeboy/ports"
)

// version keys cached fingerprints. Raise it with any change to what a file yields.
const version = "10"

// tables lists the built-in languages.
func tables() []*language {
	return []*language{
		phpTable(),
		goTable(),
		rustTable(),
		javaScriptTable(),
		typeScriptTable(),
		tsxTable(),
		pythonTable(),
		swiftTable(),
	}
}

// Fingerprinter implements ports.Fingerprinter.
type Fingerprinter struct {
	bySuffix func() map[string]*language
	// idle holds walkers between files, so that each goroutine reuses warm memory.
	idle chan *walker
}

// New returns a Fingerprinter. It loads nothing until it is used.
func New() *Fingerprinter {
	return &Fingerprinter{bySuffix: sync.OnceValue(indexTables), idle: make(chan *walker, runtime.GOMAXPROCS(0))}
}

func indexTables() map[string]*language {
	index := map[string]*language{}
	for _, table := range tables() {
		table.compiled = sync.OnceValue(table.compile)
		for _, suffix := range table.suffixes {
			index[suffix] = table
		}
	}
	return index
}

func (f *Fingerprinter) table(file string) *language {
	return f.bySuffix()[strings.ToLower(path.Ext(file))]
}

// Language names the built-in language that has the file's suffix, if one does.
func (f *Fingerprinter) Language(file string) ports.Language {
	if table := f.table(file); table != nil {
		return table.name
	}
	return ""
}

// Version identifies the grammars, the walker and the tables.
func (*Fingerprinter) Version() string { return "tree-sitter-dd81d9e9be82/" + version }

// Fingerprint parses content as far as it can be parsed.
func (f *Fingerprinter) Fingerprint(ctx context.Context, file string, content []byte) (ports.Fingerprint, error) {
	if err := ctx.Err(); err != nil {
		return ports.Fingerprint{}, err
	}
	table := f.table(file)
	if table == nil {
		return ports.Fingerprint{}, fmt.Errorf("no built-in parser reads %q files", path.Ext(file))
	}
	w, err := f.borrow()
	if err != nil {
		return ports.Fingerprint{}, err
	}
	defer f.giveBack(w)
	source, err := sourceText(content)
	if err != nil {
		return ports.Fingerprint{}, err
	}
	return w.fingerprint(table, file, source)
}

func (f *Fingerprinter) borrow() (*walker, error) {
	select {
	case w := <-f.idle:
		return w, nil
	default:
		parser, err := flat.NewParser()
		if err != nil {
			return nil, err
		}
		return &walker{parser: parser}, nil
	}
}

func (f *Fingerprinter) giveBack(w *walker) {
	select {
	case f.idle <- w:
	default:
	}
}
