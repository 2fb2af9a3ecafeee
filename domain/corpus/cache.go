package corpus

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"

	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

// A pack holds one tree's fingerprints: a header that names the format and the
// parser, then records of a checksum, a length, a key and an encoded entry.
const (
	// packFormat changes with the layout, the codec or the rules of screen.
	packFormat   = 1
	recordPrefix = 8

	maxPackSize  = 384 << 20
	maxCacheSize = 512 << 20
	maxPacks     = 256
)

type cacheKey [sha256.Size]byte

// entry is all that is learnt from a file.
type entry struct {
	SkipReason  string
	Fingerprint ports.Fingerprint
}

// cache only saves time, so whatever goes wrong with it costs a parse and nothing else.
type cache struct {
	files   ports.Files
	path    string
	header  []byte
	records map[cacheKey][]byte
	damaged bool
}

// keyOf includes the name, which chooses the grammar and marks tests.
func keyOf(file string, content []byte) (key cacheKey) {
	hash := sha256.New()
	_, _ = io.WriteString(hash, file+"\x00") // A hash cannot fail.
	_, _ = hash.Write(content)
	hash.Sum(key[:0])
	return key
}

func (l *Loader) cacheFor(root string, rules sourcetree.Rules) *cache {
	name := sha256.Sum256(fmt.Appendf(nil, "%q %#v", root, rules))
	version := sha256.Sum256([]byte(l.Parser.Version() + "\x00" + layoutOf(reflect.TypeFor[entry]())))
	stored := &cache{
		files:   l.Files,
		path:    filepath.Join(l.Station.CacheDir, "fingerprints", fmt.Sprintf("%x.pack", name[:16])),
		header:  fmt.Appendf(nil, "homeboy fingerprints %d %x\n", packFormat, version[:16]),
		records: map[cacheKey][]byte{},
	}
	if pack, err := l.Files.ReadFile(stored.path, maxPackSize); err == nil {
		stored.damaged = !stored.index(pack)
	}
	return stored
}

// index keeps the records up to the first damaged one, and reports whether there is none.
func (c *cache) index(pack []byte) bool {
	rest, ok := bytes.CutPrefix(pack, c.header)
	for ok && len(rest) >= recordPrefix {
		sum, size := binary.LittleEndian.Uint32(rest), int64(binary.LittleEndian.Uint32(rest[4:]))
		rest = rest[recordPrefix:]
		if size < sha256.Size || size > int64(len(rest)) || crc32.ChecksumIEEE(rest[:size]) != sum {
			return false
		}
		c.records[cacheKey(rest)], rest = rest[sha256.Size:size], rest[size:]
	}
	return ok && len(rest) == 0
}

func (c *cache) get(key cacheKey) (entry, bool) {
	record, ok := c.records[key]
	if !ok {
		return entry{}, false
	}
	return decodeEntry(record)
}

// save replaces the pack by a rename, so that parallel runs each see a whole one.
func (c *cache) save(outcomes []outcome) {
	outcomes = slices.DeleteFunc(outcomes, func(done outcome) bool { return done.key == cacheKey{} })
	if !c.damaged && len(outcomes) == len(c.records) && !slices.ContainsFunc(outcomes, func(done outcome) bool { return !done.cached }) {
		return
	}
	draft := c.path + "." + rand.Text()
	if c.write(draft, outcomes) != nil || c.files.Rename(draft, c.path) != nil {
		_ = c.files.RemoveAll(draft)
	}
	c.trim()
}

func (c *cache) write(path string, outcomes []outcome) error {
	file, err := c.files.Create(path)
	if err != nil {
		return err
	}
	const bufferSize = 256 << 10
	out := bufio.NewWriterSize(file, bufferSize)
	size, _ := out.Write(c.header) // Flush reports the first failure.
	var record []byte
	for _, done := range outcomes {
		record = append(append(record[:0], make([]byte, recordPrefix)...), done.key[:]...)
		if done.cached {
			record = append(record, c.records[done.key]...)
		} else {
			record = appendEntry(record, entry{SkipReason: done.screened, Fingerprint: done.file.Fingerprint})
		}
		if size += len(record); size > maxPackSize {
			break
		}
		binary.LittleEndian.PutUint32(record, crc32.ChecksumIEEE(record[recordPrefix:]))
		binary.LittleEndian.PutUint32(record[4:], uint32(len(record)-recordPrefix))
		_, _ = out.Write(record)
	}
	return errors.Join(out.Flush(), file.Close())
}

// trim drops the oldest packs beyond the limits, and with them the drafts of killed runs.
func (c *cache) trim() {
	dir := filepath.Dir(c.path)
	entries, _ := c.files.ReadDir(dir)
	var packs []fs.FileInfo
	for _, listed := range entries {
		if info, err := listed.Info(); err == nil {
			packs = append(packs, info)
		}
	}
	slices.SortFunc(packs, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var total int64
	for i, pack := range packs {
		if total += pack.Size(); total > maxCacheSize || i >= maxPacks {
			_ = c.files.RemoveAll(filepath.Join(dir, pack.Name()))
		}
	}
}
