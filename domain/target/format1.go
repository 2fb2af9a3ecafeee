package target

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// In format 1 the vault holds, for each release, NUMBER.json, NUMBER.list and,
// while it is kept, a whole tree in NUMBER/. Those trees become twins, so the
// upgrade moves no file; the next deploy packs what it needs of them.

// vacantRelease is where format 1 put a tree that had no files worth a release.
const vacantRelease = "0"

// parseFormat1 returns the first line of a log that says what the vault does.
func parseFormat1(reply answer) (*ledger, string, error) {
	book, turns := newLedger(), map[string]int{}
	all := change{Twins: map[string]*twin{vacantRelease: {Holds: book.number(listing{}, 0)}}, Standing: map[string]string{}}
	like := 0
	for _, text := range reply["release"] {
		var stored storedRelease
		if err := json.Unmarshal([]byte(text), &stored.Release); err != nil {
			return nil, "", fmt.Errorf("a release record is damaged: %w", err)
		}
		number := strconv.Itoa(stored.Number)
		if reply.has("record-" + number + "-unreadable") {
			return nil, "", fmt.Errorf("the record of release %s cannot be read", number)
		}
		if reply.has("record-" + number) {
			files, err := parseFormat1Listing(reply.text("record-" + number))
			if err != nil {
				return nil, "", err
			}
			stored.Record = book.number(files, like)
			like = stored.Record
		}
		if reply.has("kept-" + number) {
			stored.Files, all.Twins[number] = stored.Record, &twin{File: stored.File, Holds: stored.Record, Inherited: stored.Number}
			if stored.Turn > turns[stored.File] {
				turns[stored.File], all.Standing[stored.File] = stored.Turn, number
			}
		}
		all.Releases = append(all.Releases, stored)
	}
	return book, book.add(all), nil
}

// parseFormat1Listing reads a run of these, in any order:
//
//	HASH  ./PATH newline            a file, as sha256sum prints it
//	//x./PATH NUL                   that file is executable
//	//d./PATH NUL                   a folder
//	//l./PATH NUL TEXT newline NUL  a link
//	//r./PATH NUL                   forget what came before for this path
//	//o, //p or //v, ./PATH NUL     a special, preserved or volatile path
func parseFormat1Listing(text string) (listing, error) {
	files := listing{}
	for text != "" {
		before := text
		var ok bool
		if record, found := strings.CutPrefix(text, "//"); found {
			text, ok = readFormat1Name(files, record)
		} else {
			var name, hash string
			name, hash, text, ok = readHash(text)
			files[name] = item{kind: regular, content: hash, mode: files[name].mode | usualFile}
		}
		if !ok {
			return nil, fmt.Errorf("a file listing is damaged at %q", before[:min(len(before), 100)])
		}
	}
	return files, nil
}

func readFormat1Name(files listing, text string) (rest string, ok bool) {
	record, rest, ok := strings.Cut(text, "\x00")
	if !ok || len(record) < 2 {
		return "", false
	}
	switch name := strings.TrimPrefix(record[1:], "./"); record[0] {
	case 'x':
		files[name] = item{kind: regular, content: files[name].content, mode: usualFile | anyExecute}
	case 'd':
		files[name] = item{kind: folder, mode: usualFolder}
	case 'l':
		text, rest, ok = strings.Cut(rest, "\x00")
		files[name] = item{kind: link, content: strings.TrimSuffix(text, "\n")}
	case 'r':
		delete(files, name)
	case 'o', 'p', 'v':
	default:
		return "", false
	}
	return rest, ok
}

// digest stands for the contents of all files and links, as Release.EditedAs does.
func (l listing) digest() string {
	sum := sha256.New()
	for _, name := range sorted(l) {
		if is := l[name]; is.hasContent() {
			_, _ = fmt.Fprintf(sum, "%s\x00%s%s\x00", name, map[kind]string{link: "-> "}[is.kind], is.content) // a hash takes every write
		}
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// upgrade takes a vault to format 2, having finished what format 1 left unfinished.
func (l *Locked) upgrade(ctx context.Context) error {
	reply, err := l.ask(ctx, load("format1"), "finish_format1", call("show_state", l.Place.VersionFile))
	if err != nil {
		return err
	}
	_, line, err := parseFormat1(reply)
	if err != nil {
		return damaged(l.Place, err)
	}
	_, err = l.ask(ctx, call("upgrade", line))
	return err
}

// inherit takes a tree that format 1 kept as the files of its release, if it is
// still as it was put away. Its record knows neither modes nor edits.
func (l *Locked) inherit(name string, found *tree) change {
	described := l.book.twins[name]
	release, known := l.book.releases[described.Inherited]
	recorded := l.book.listing(release.Record)
	files := found.listing(l.usualOwner()).only(func(name string, _ item) bool {
		return recorded[name].kind != 0 || !l.rules.judge(name).exempt()
	})
	described.Inherited = 0
	update := change{Twins: map[string]*twin{name: &described}}
	if known && release.Files != 0 && (len(compare(recorded, files)) == 0 || files.digest() == release.EditedAs) {
		release.Files = l.book.number(files, release.Record)
		described.Holds, update.Releases = release.Files, []storedRelease{release}
	}
	return update
}
