package duplication

import (
	"math/bits"

	"homeboy/domain/corpus"
	"homeboy/ports"
)

const (
	minTokens = 50
	// Only every stride-th window is indexed. Windows are so wide that any run
	// of minTokens still holds a whole indexed one.
	stride = 16
	width  = minTokens - stride + 1

	// These bound the places kept for one window, and so the work for each token.
	maxPlaces        = maxRelated + 2
	maxPlacesPerFile = 2
	// filterBits is the size of the filter, for each indexed window.
	filterBits = 32
)

// occurrence is a place of a window, in a list of them.
type occurrence struct {
	file, token int32
	// next is the index of the following occurrence, or zero.
	next int32
}

type occurrenceList struct{ first, last, count, inLastFile int32 }

// windowIndex finds the places of a run of tokens.
type windowIndex struct {
	files       []*corpus.File
	lists       map[uint64]occurrenceList
	occurrences []occurrence
	// filter has a bit for each indexed hash. It spares the map most look-ups.
	filter []uint64
	shift  int
}

func indexWindows(files []*corpus.File) *windowIndex {
	windows := 0
	for _, file := range files {
		windows += len(file.Tokens) / stride
	}
	size := bits.Len(uint(max(windows*filterBits, 64)) - 1)
	index := &windowIndex{
		files: files, lists: make(map[uint64]occurrenceList, windows), occurrences: make([]occurrence, 1, windows+1),
		filter: make([]uint64, 1<<size/64), shift: 64 - size,
	}
	for number, file := range files {
		for at := 0; at+width <= len(file.Tokens); at += stride {
			index.add(hashOf(file.Tokens[at:at+width]), occurrence{file: int32(number), token: int32(at)})
		}
	}
	return index
}

func (x *windowIndex) add(hash uint64, place occurrence) {
	list := x.lists[hash]
	if x.occurrences[list.last].file != place.file {
		list.inLastFile = 0
	}
	if list.count == maxPlaces || list.inLastFile == maxPlacesPerFile {
		return
	}
	added := int32(len(x.occurrences))
	x.occurrences = append(x.occurrences, place)
	if list.count == 0 {
		list.first = added
	} else {
		x.occurrences[list.last].next = added
	}
	x.lists[hash] = occurrenceList{list.first, added, list.count + 1, list.inLastFile + 1}
	bit := hash >> x.shift
	x.filter[bit/64] |= 1 << (bit % 64)
}

// first gives the index of a window's first occurrence, or zero.
func (x *windowIndex) first(hash uint64) int32 {
	if bit := hash >> x.shift; x.filter[bit/64]&(1<<(bit%64)) == 0 {
		return 0
	}
	return x.lists[hash].first
}

// windowHashes gives the hashOf the window that starts at each token.
func windowHashes(tokens []ports.Token) []uint64 {
	if len(tokens) < width {
		return nil
	}
	leaving := uint64(1)
	for range width {
		leaving *= mix
	}
	hashes := make([]uint64, len(tokens)-width+1)
	hash := hashOf(tokens[:width])
	hashes[0] = hash
	for at := 1; at < len(hashes); at++ {
		hash = (hash - uint64(tokens[at-1].Hash)*leaving + uint64(tokens[at+width-1].Hash)) * mix
		hashes[at] = hash
	}
	return hashes
}
