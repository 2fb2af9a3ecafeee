//go:build !cgo

package flat

import "homeboy/ports"

// Parser cannot be had without cgo.
type Parser struct{}

// NewParser fails with ports.ErrNoParsers.
func NewParser() (*Parser, error) { return nil, ports.ErrNoParsers }

// Parse fails with ports.ErrNoParsers.
func (*Parser) Parse(Grammar, *Vocabulary, string) (Node, error) { return Node{}, ports.ErrNoParsers }

// Vocabulary is empty, since no grammar is linked.
func (Grammar) Vocabulary() *Vocabulary { return &Vocabulary{} }
