package boltstore

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

const (
	elementSize      = 16
	bucketHeaderSize = 16
	bucketElement    = 0x01
)

// walk visits the pages of one committed state, each at most once.
type walk struct {
	meta
	file io.ReaderAt
	seen map[uint64]bool
}

// search says which part of a tree to visit, and what to expect there.
type search struct {
	// key limits the visit to the pages that could hold it; nil means all.
	key []byte
	// first is the key by which the parent knows the page, and limit the key of
	// the page after it. Either is nil if there is none.
	first, limit []byte
	// inBucket is false in the top tree, whose values are the buckets.
	inBucket bool
}

// element is an entry of a branch page, with child, or of a leaf page.
type element struct {
	key, value []byte
	child      uint64
	flags      uint64
}

func (w *walk) tree(id uint64, s search) error {
	page, err := w.read(id)
	if err != nil {
		return err
	}
	return w.node(id, page, s)
}

func (w *walk) node(id uint64, page []byte, s search) error {
	elements, ok := parseElements(page)
	if !ok || !s.orders(elements) {
		return corruptPage(id)
	}
	if u16(page[8:]) == branchPage {
		return w.children(elements, s)
	}
	for _, entry := range elements {
		switch {
		case s.inBucket && entry.flags == 0:
		case !s.inBucket && entry.flags == bucketElement:
			if err := w.bucket(id, entry.value, search{key: s.key, inBucket: true}); err != nil {
				return err
			}
		default:
			return corruptPage(id)
		}
	}
	return nil
}

func (w *walk) children(elements []element, s search) error {
	for i, entry := range elements {
		below := s
		below.first = entry.key
		last := i == len(elements)-1
		if !last {
			below.limit = elements[i+1].key
		}
		if s.key != nil && !last && bytes.Compare(s.key, below.limit) >= 0 {
			continue
		}
		if err := w.tree(entry.child, below); err != nil || s.key != nil {
			return err
		}
	}
	return nil
}

// bucket visits a bucket's tree. A small one has its only page inline.
func (w *walk) bucket(parent uint64, value []byte, s search) error {
	if len(value) == bucketHeaderSize {
		return w.tree(u64(value), s)
	}
	if len(value) < bucketHeaderSize+pageHeaderSize || u64(value) != 0 || u16(value[bucketHeaderSize+8:]) != leafPage {
		return corruptPage(parent)
	}
	return w.node(parent, value[bucketHeaderSize:], s)
}

// freePages follows a visit of the whole tree.
func (w *walk) freePages() error {
	if w.freelist == noFreelist {
		return nil
	}
	page, err := w.read(w.freelist)
	if err != nil {
		return err
	}
	count, ids := u16(page[10:]), page[pageHeaderSize:]
	if count == longFreelist {
		count, ids = u64(ids), ids[pageIDSize:]
	}
	if u16(page[8:]) != freelistPage || count > uint64(len(ids))/pageIDSize {
		return corruptPage(w.freelist)
	}
	for i := range count {
		if !w.claim(u64(ids[i*pageIDSize:])) {
			return corruptPage(w.freelist)
		}
	}
	if uint64(len(w.seen)) != w.pages-firstOwnedPage {
		return errors.New("some of its pages are unaccounted for")
	}
	return nil
}

// read returns a page with the overflow pages that follow it.
func (w *walk) read(id uint64) ([]byte, error) {
	if !w.claim(id) {
		return nil, corruptPage(id)
	}
	page := make([]byte, w.pageSize)
	if _, err := w.file.ReadAt(page, int64(id*w.pageSize)); err != nil {
		return nil, err
	}
	if u64(page) != id {
		return nil, corruptPage(id)
	}
	overflow := u32(page[12:])
	for i := range overflow {
		if !w.claim(id + 1 + i) {
			return nil, corruptPage(id)
		}
	}
	if overflow == 0 {
		return page, nil
	}
	whole := make([]byte, (1+overflow)*w.pageSize)
	_, err := w.file.ReadAt(whole, int64(id*w.pageSize))
	return whole, err
}

// claim reports whether a page exists and has no other use.
func (w *walk) claim(id uint64) bool {
	if id < firstOwnedPage || id >= w.pages || w.seen[id] {
		return false
	}
	w.seen[id] = true
	return true
}

// parseElements relies on bbolt packing keys and values with no gaps, straight
// after the elements. That exposes a wrong count, position or size.
func parseElements(page []byte) (elements []element, ok bool) {
	kind, count := u16(page[8:]), u16(page[10:])
	next := pageHeaderSize + count*elementSize
	if next > uint64(len(page)) || (kind != leafPage && (kind != branchPage || count == 0)) {
		return nil, false
	}
	for i := range count {
		at := pageHeaderSize + i*elementSize
		raw := page[at:]
		entry, position, keySize, valueSize := element{child: u64(raw[8:])}, u32(raw), u32(raw[4:]), uint64(0)
		if kind == leafPage {
			entry, position, keySize, valueSize = element{flags: u32(raw)}, u32(raw[4:]), u32(raw[8:]), u32(raw[12:])
		}
		end := next + keySize + valueSize
		if at+position != next || keySize == 0 || end > uint64(len(page)) {
			return nil, false
		}
		entry.key, entry.value = page[next:next+keySize], page[next+keySize:end]
		elements, next = append(elements, entry), end
	}
	return elements, true
}

// orders reports whether a page's keys are sorted and within its range.
func (s search) orders(elements []element) bool {
	if s.first != nil && (len(elements) == 0 || !bytes.Equal(elements[0].key, s.first)) {
		return false
	}
	var previous []byte
	for _, entry := range elements {
		if bytes.Compare(previous, entry.key) >= 0 {
			return false
		}
		previous = entry.key
	}
	return s.limit == nil || bytes.Compare(previous, s.limit) < 0
}

func corruptPage(id uint64) error { return fmt.Errorf("page %d is corrupt", id) }
