package duplication

import (
	"iter"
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

// occurrence is a place of a window, in the chain of its bucket.
type occurrence struct {
	file, token int32
	// next is the index of the following occurrence, or zero.
	next int32
	// check tells apart the windows that share a bucket.
	check uint32
}

// windowIndex finds the places of a run of tokens. It is a chained hash table in
// flat arrays, since a map's misses of the processor's cache took most of the time.
type windowIndex struct {
	files       []*corpus.File
	buckets     []int32
	occurrences []occurrence
	// filter has a bit for each indexed hash. It spares the buckets most look-ups.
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
		files: files, buckets: make([]int32, 1<<size/filterBits), occurrences: make([]occurrence, 1, windows+1),
		filter: make([]uint64, 1<<size/64), shift: 64 - size,
	}
	for number, file := range files {
		for at := 0; at+width <= len(file.Tokens); at += stride {
			index.add(hashOf(file.Tokens[at:at+width]), int32(number), int32(at))
		}
	}
	return index
}

func (x *windowIndex) add(hash uint64, file, token int32) {
	places, inFile := 0, 0
	for place := range x.places(hash) {
		places++
		if place.file == file {
			inFile++
		}
	}
	if places == maxPlaces || inFile == maxPlacesPerFile {
		return
	}
	bit := hash >> x.shift
	x.filter[bit/64] |= 1 << (bit % 64)
	x.occurrences = append(x.occurrences, occurrence{file, token, x.buckets[bit/filterBits], checkOf(hash)})
	x.buckets[bit/filterBits] = int32(len(x.occurrences) - 1)
}

func checkOf(hash uint64) uint32 { return uint32(hash >> 8) }

func (x *windowIndex) mayHold(hash uint64) bool {
	bit := hash >> x.shift
	return x.filter[bit/64]&(1<<(bit%64)) != 0
}

func (x *windowIndex) places(hash uint64) iter.Seq[occurrence] {
	return func(yield func(occurrence) bool) {
		if !x.mayHold(hash) {
			return
		}
		for i := x.buckets[hash>>x.shift/filterBits]; i != 0; i = x.occurrences[i].next {
			if x.occurrences[i].check == checkOf(hash) && !yield(x.occurrences[i]) {
				return
			}
		}
	}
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
