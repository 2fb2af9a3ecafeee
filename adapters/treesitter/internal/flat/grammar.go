// Package flat parses source with tree-sitter in one cgo call, and gives the
// syntax tree as an array that Go walks without calling C again.
package flat

import "fmt"

// Grammar names one of the linked grammars.
type Grammar uint8

// The linked grammars.
const (
	PHP Grammar = iota
	Go
	Rust
	JavaScript
	TypeScript
	TSX
	Python
	Swift
)

// Limits on one parse, all far above what written code needs.
const (
	maxDepth  = 5000
	maxMemory = 192 << 20
	// Recovery from errors can take quadratic time, which shows as allocations.
	baseAllocations    = 200_000
	allocationsPerByte = 24
)

type limitError string

func (e limitError) Error() string { return string(e) }

const errTooCostly = limitError("parsing it takes too much work or memory; it is probably data, or not in this language")

func errTooDeep() error { return fmt.Errorf("it nests more than %d levels deep", maxDepth) }

// Vocabulary holds a grammar's names for its nodes and fields.
type Vocabulary struct {
	// Kinds is indexed by Node.Symbol. The last is ERROR.
	Kinds []string
	// Named is false for a keyword or sign, whose kind is its own text.
	Named  []bool
	fields []string
	// table is the whole parse table, for a grammar that takes the shortcut.
	table []uint16
}
