package target

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// change is one line of a vault's log, which is the whole record of a target.
// The server only ever adds lines, so a kill or a full disk can at worst leave
// one torn, and that one never counted. A line is JSON, or if that is long,
// "z" and then the JSON under gzip and base64.
type change struct {
	// Sequence counts the lines, so that a lost one is noticed. It is zero for a
	// line whose loss costs only time.
	Sequence int `json:"sequence,omitempty"`
	// Listings are new, and are known by number from then on.
	Listings map[int]delta `json:"listings,omitempty"`
	// Releases are new or replace those of their numbers.
	Releases  []storedRelease `json:"releases,omitempty"`
	Forgotten []int           `json:"forgotten,omitempty"`
	// Twins describes folders of the vault, and Packs gives the listing of each
	// archive there. Null, or zero, means that one has gone.
	Twins map[string]*twin `json:"twins,omitempty"`
	Packs map[string]int   `json:"packs,omitempty"`
	// Standing names the twin to patch next, by the file that is deployed or "".
	Standing map[string]string `json:"standing,omitempty"`
	// ACLs says that the target has been seen to have access lists.
	ACLs bool `json:"acls,omitempty"`
	// Begin opens a switch, and End closes it.
	Begin *pending `json:"begin,omitempty"`
	End   string   `json:"end,omitempty"`
	// Seals holds eight bytes for each.
	Seals []byte `json:"seals,omitempty"`
}

// The ways in which a switch ends.
const (
	switchDone   = "done"
	switchUndone = "undone"
)

// storedRelease is a release with the numbers of its listings.
type storedRelease struct {
	Release
	// Record lists what was deployed, and Files what is kept of it while it is not live.
	Record int `json:"record,omitempty"`
	Files  int `json:"files,omitempty"`
	// Arrived is what Record was before hooks changed it, if any did.
	Arrived int `json:"arrived,omitempty"`
	// Lock is the token of the deploy that last put it live.
	Lock string `json:"lock,omitempty"`
}

// arrival is the listing of the release as it was shipped, or zero if it has been pruned.
func (r storedRelease) arrival() int {
	if r.Record == 0 || r.Arrived == 0 {
		return r.Record
	}
	return r.Arrived
}

// amend takes the work of hooks into the record.
func (r *storedRelease) amend(record int) {
	if record != r.Record {
		r.Arrived, r.Record = r.arrival(), record
	}
}

// twin describes a folder that holds a copy of the place.
type twin struct {
	File string `json:"file,omitempty"`
	// Holds lists what it should hold. Zero means nothing that matters.
	Holds int `json:"holds,omitempty"`
	// Busy means that a deploy began to patch it, and may still be at work.
	Busy bool `json:"busy,omitempty"`
	// Inherited is the release that it held in format 1, until it is first read.
	Inherited int `json:"inherited,omitempty"`
}

// pending is a switch that has begun.
type pending struct {
	Twin string `json:"twin"`
	File string `json:"file,omitempty"`
	// Preserve and Volatile are the globs of its deploy, which another may lack.
	Preserve []string `json:"preserve,omitempty"`
	Volatile []string `json:"volatile,omitempty"`
	// Resumed means that other steps are done already, so these must be too.
	Resumed bool `json:"resumed,omitempty"`
	// Steps are the escaped paths that trade places, in order.
	Steps []string `json:"steps,omitempty"`
	// Opened holds the modes of read-only folders that are opened meanwhile, by escaped path.
	Opened map[string]fs.FileMode `json:"opened,omitempty"`
	// Staged and Old list the twin and the live tree before it.
	Staged int `json:"staged"`
	Old    int `json:"old"`
	// Install is set if a command changes the live tree, in place of a switch.
	Install *install `json:"install,omitempty"`
	// Then takes effect when it is done.
	Then change `json:"then"`
}

// install is what it takes to undo a command's work without the deploy that ran it.
type install struct {
	Upload string `json:"upload"`
	// Shipped holds the escaped paths of preserved files that the command may write over.
	Shipped  []string `json:"shipped,omitempty"`
	Outgoing int      `json:"outgoing"`
}

// delta is a listing, told by how it differs from an earlier one or from nothing.
type delta struct {
	Base int `json:"base,omitempty"`
	// Set has "KIND MODE OWNER CONTENT PATH" for each item, the last two escaped.
	Set  []string `json:"set,omitempty"`
	Gone []string `json:"gone,omitempty"`
}

func deltaOf(files listing, baseNumber int, base listing) delta {
	told := delta{Base: baseNumber}
	for _, name := range sorted(files) {
		if is := files[name]; base[name] != is {
			told.Set = append(told.Set, fmt.Sprintf("%c %o %s %s %s", is.kind, uint32(is.mode), is.owner, escape(is.content), escape(name)))
		}
	}
	for _, name := range sorted(base) {
		if _, stays := files[name]; !stays {
			told.Gone = append(told.Gone, escape(name))
		}
	}
	return told
}

func (d delta) applyTo(files listing) {
	for _, name := range d.Gone {
		delete(files, unescape(name))
	}
	for _, line := range d.Set {
		fields := strings.Split(line, " ")
		mode, _ := strconv.ParseUint(fields[1], 8, 32) // check has passed it
		files[unescape(fields[4])] = item{kind: kind(line[0]), mode: fs.FileMode(mode), owner: fields[2], content: unescape(fields[3])}
	}
}

func (d delta) check() error {
	for _, line := range d.Set {
		fields := strings.Split(line, " ")
		if len(fields) != 5 || len(fields[0]) != 1 || !isInside(unescape(fields[4])) {
			return fmt.Errorf("a listing is damaged at %q", line)
		}
		if _, err := strconv.ParseUint(fields[1], 8, 12); err != nil {
			return fmt.Errorf("a listing is damaged at %q", line)
		}
	}
	return nil
}

// isInside reports whether a path is safe to put after a folder's in a command
// that removes or moves it.
func isInside(name string) bool {
	if name == "." {
		return true
	}
	for part := range strings.SplitSeq(name, "/") {
		if part == "" || part == "." || part == ".." {
			return false
		}
	}
	return !strings.Contains(name, "\x00")
}

// escape makes any name fit for JSON, which cannot hold bytes that are not UTF-8.
func escape(name string) string { return strings.ReplaceAll(url.PathEscape(name), "%2F", "/") }

func unescape(text string) string {
	name, _ := url.PathUnescape(text) // a damaged one is empty, and so is refused
	return name
}

func eachOf(names []string, convert func(string) string) []string {
	converted := make([]string, len(names))
	for i, name := range names {
		converted[i] = convert(name)
	}
	return converted
}

func (c change) line() string {
	const longLine = 2 << 10
	text, err := json.Marshal(c)
	if err != nil {
		panic(err) // every field is plain data
	}
	if len(text) < longLine {
		return string(text)
	}
	return "z" + base64.StdEncoding.EncodeToString(compress(text))
}

// parseLine reports false for a line that is torn.
func parseLine(line string) (parsed change, whole bool) {
	text := []byte(line)
	if packed, found := strings.CutPrefix(line, "z"); found {
		unpacked, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(packed)))
		if err != nil {
			return parsed, false
		}
		if text, err = io.ReadAll(io.LimitReader(unpacked, maxAnswer)); err != nil {
			return parsed, false
		}
	}
	return parsed, json.Unmarshal(text, &parsed) == nil
}

func compress(text []byte) []byte {
	var packed bytes.Buffer
	// Neither a level that exists nor a write to memory can fail.
	writer, _ := gzip.NewWriterLevel(&packed, 2)
	_, _ = writer.Write(text)
	_ = writer.Close()
	return packed.Bytes()
}
