package boltstore

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
)

// The layout of bbolt's file format 2, whose numbers are in the machine's order.
const (
	pageHeaderSize = 16
	metaSize       = 64
	minPageSize    = 1024
	noFreelist     = ^uint64(0)
	longFreelist   = 0xFFFF
	branchPage     = 0x01
	leafPage       = 0x02
	freelistPage   = 0x10
	firstOwnedPage = 2
	pageIDSize     = 8
)

// pageFile checks a database with plain reads before bbolt maps and trusts it.
// On corrupt pages bbolt can recurse or allocate without end, which no recover
// catches, or write over live records. Its own Tx.Check has the same faults.
type pageFile struct {
	path string
	file *os.File
	// sound is set once every page has been checked.
	sound bool
}

// meta is the header that describes one committed state.
type meta struct {
	pageSize, root, freelist, pages, txid uint64
}

func openPages(path string) (*pageFile, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, damaged(path, "it is not a plain file")
	}
	if info.Size() == 0 {
		return nil, damaged(path, "the database file is empty")
	}
	file, err := os.Open(path)
	return &pageFile{path: path, file: file}, err
}

func (p *pageFile) close() { _ = p.file.Close() }

// checkKey checks the few pages that a search for key reads.
func (p *pageFile) checkKey(key []byte) error {
	return p.check(func(w *walk) error { return w.tree(w.root, search{key: key}) })
}

// checkAll checks every page, and that each is either in use or free.
func (p *pageFile) checkAll() error {
	err := p.check(func(w *walk) error {
		if err := w.tree(w.root, search{}); err != nil {
			return err
		}
		return w.freePages()
	})
	p.sound = err == nil
	return err
}

func (p *pageFile) check(visit func(*walk) error) error {
	if p.sound {
		return nil
	}
	state, err := p.currentMeta()
	if err == nil {
		err = visit(&walk{file: p.file, meta: state, seen: map[uint64]bool{}})
	}
	if err != nil {
		return damaged(p.path, "it is not a sound database: %w", err)
	}
	return nil
}

// currentMeta needs both headers whole. With one, bbolt would go back a commit
// in silence.
func (p *pageFile) currentMeta() (meta, error) {
	current, err := p.readMeta(0)
	if err != nil {
		return meta{}, err
	}
	other, err := p.readMeta(current.pageSize)
	if err != nil {
		return meta{}, err
	}
	if other.txid > current.txid {
		current = other
	}
	info, err := p.file.Stat()
	if err != nil {
		return meta{}, err
	}
	if current.pages > uint64(info.Size())/current.pageSize {
		return meta{}, fmt.Errorf("it is cut short at %d bytes", info.Size())
	}
	return current, nil
}

func (p *pageFile) readMeta(offset uint64) (meta, error) {
	raw := make([]byte, metaSize)
	_, err := p.file.ReadAt(raw, int64(offset)+pageHeaderSize)
	sum := fnv.New64a()
	_, _ = sum.Write(raw[:56])
	if err != nil || sum.Sum64() != u64(raw[56:]) || u32(raw[8:]) < minPageSize {
		return meta{}, errors.New("its header is corrupt")
	}
	return meta{pageSize: u32(raw[8:]), root: u64(raw[16:]), freelist: u64(raw[32:]), pages: u64(raw[40:]), txid: u64(raw[48:])}, nil
}

func u16(raw []byte) uint64 { return uint64(binary.NativeEndian.Uint16(raw)) }
func u32(raw []byte) uint64 { return uint64(binary.NativeEndian.Uint32(raw)) }
func u64(raw []byte) uint64 { return binary.NativeEndian.Uint64(raw) }
