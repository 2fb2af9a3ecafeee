//go:build cgo

package flat

// #include "flat.h"
// #include "runtime.h"
import "C"

import (
	"runtime"
	"sync"
	"unicode/utf8"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/golang"
	"github.com/smacker/go-tree-sitter/javascript"
	"github.com/smacker/go-tree-sitter/php"
	"github.com/smacker/go-tree-sitter/python"
	"github.com/smacker/go-tree-sitter/rust"
	"github.com/smacker/go-tree-sitter/swift"
	"github.com/smacker/go-tree-sitter/typescript/tsx"
	"github.com/smacker/go-tree-sitter/typescript/typescript"
)

func (g Grammar) language() *sitter.Language {
	return [...]func() *sitter.Language{
		PHP: php.GetLanguage, Go: golang.GetLanguage, Rust: rust.GetLanguage,
		JavaScript: javascript.GetLanguage, TypeScript: typescript.GetLanguage, TSX: tsx.GetLanguage,
		Python: python.GetLanguage, Swift: swift.GetLanguage,
	}[g]()
}

// takesShortcut says whether shortcut.c may parse the grammar. It takes the first
// reading that fits, so it suits only grammars where that is the runtime's too.
// Those of Go, Python and TypeScript weigh whole readings against each other.
func (g Grammar) takesShortcut() bool { return g == PHP || g == JavaScript || g == Rust }

// pointer reads the binding's one private field.
func pointer(language *sitter.Language) unsafe.Pointer {
	return *(*unsafe.Pointer)(unsafe.Pointer(language))
}

// Vocabulary reads the grammar's names and tables, which all parsers may share.
func (g Grammar) Vocabulary() *Vocabulary {
	language := g.language()
	var v Vocabulary
	for symbol := range sitter.Symbol(language.SymbolCount()) {
		v.Kinds = append(v.Kinds, language.SymbolName(symbol))
		v.Named = append(v.Named, language.SymbolType(symbol) == sitter.SymbolTypeRegular)
	}
	v.Kinds, v.Named = append(v.Kinds, "ERROR"), append(v.Named, true)
	generated := (*C.Grammar)(pointer(language))
	for field := range int(generated.field_count) + 1 {
		v.fields = append(v.fields, language.FieldName(field))
	}
	if g.takesShortcut() {
		v.table = make([]uint16, generated.state_count*generated.symbol_count)
		C.flat_expand(pointer(language), (*C.uint16_t)(&v.table[0]))
	}
	return &v
}

var installAllocator sync.Once //nolint:gochecknoglobals // tree-sitter has one allocator for the process

// Parser keeps its memory from one file to the next. It serves one goroutine at a time.
type Parser struct {
	arena *C.Arena
	// runtimeParses counts the files that the shortcut did not finish.
	runtimeParses int
}

// NewParser returns a parser, whose memory is freed when it is collected.
func NewParser() (*Parser, error) {
	installAllocator.Do(func() { C.flat_install() })
	p := &Parser{arena: C.flat_arena_new()}
	runtime.AddCleanup(p, func(arena *C.Arena) { C.flat_arena_delete(arena) }, p.arena)
	return p, nil
}

// Parse returns the root of source's tree, which is valid until the next Parse.
func (p *Parser) Parse(grammar Grammar, vocabulary *Vocabulary, source string) (Node, error) {
	limits := C.FlatLimits{
		depth: maxDepth, memory: maxMemory,
		allocations: C.size_t(baseAllocations + allocationsPerByte*len(source)),
	}
	text := (*C.char)(unsafe.Pointer(unsafe.StringData(source)))
	language, length := pointer(grammar.language()), C.uint32_t(len(source))
	result := C.FlatTree{status: C.FLAT_DECLINED}
	if vocabulary.table != nil && utf8.ValidString(source) {
		result = C.flat_parse_clean(p.arena, language, (*C.uint16_t)(&vocabulary.table[0]), text, length, limits)
	}
	if result.status == C.FLAT_DECLINED {
		p.runtimeParses++
		result = C.flat_parse(p.arena, language, text, length, limits)
	}
	defer runtime.KeepAlive(p)
	switch result.status {
	case C.FLAT_TOO_DEEP:
		return Node{}, errTooDeep()
	case C.FLAT_TOO_COSTLY:
		return Node{}, errTooCostly
	}
	records := unsafe.Slice((*record)(unsafe.Pointer(result.nodes)), result.count)
	return Node{tree: &tree{records: records, source: source, vocabulary: vocabulary, owner: p}}, nil
}
