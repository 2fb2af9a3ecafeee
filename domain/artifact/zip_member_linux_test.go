package artifact

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"pgregory.net/rapid"
)

func unicodeField(version byte, of, name string) []byte {
	field := binary.LittleEndian.AppendUint16([]byte{0x75, 0x70}, uint16(5+len(name)))
	return append(binary.LittleEndian.AppendUint32(append(field, version), crc32.ChecksumIEEE([]byte(of))), name...)
}

func madeOn(system uint16, name string, extra ...byte) zip.FileHeader {
	return zip.FileHeader{Name: name, CreatorVersion: system<<8 | 20, NonUTF8: true, Extra: extra}
}

func zipWith(t *testing.T, header zip.FileHeader) []byte {
	t.Helper()
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	if _, err := archive.CreateRaw(&header); err != nil || archive.Close() != nil {
		t.Fatalf("cannot pack %q: %v", header.Name, err)
	}
	return buffer.Bytes()
}

func TestZipNames(t *testing.T) {
	flagged := madeOn(madeOnDOS, "é", unicodeField(1, "é", "other")...)
	flagged.Flags = 1 << 11
	for name, test := range map[string]struct {
		header zip.FileHeader
		want   string
		// asUnzip is false where unzip writes Latin-1, or knows fewer systems.
		asUnzip bool
	}{
		"a Unicode path":           {madeOn(madeOnDOS, "men\x81", unicodeField(1, "men\x81", "menü€")...), "menü€", true},
		"a Unicode path from Unix": {madeOn(madeOnUnix, "caf\xe9", unicodeField(1, "caf\xe9", "café")...), "café", true},
		"after another field":      {madeOn(madeOnDOS, "a", append([]byte{0xfe, 0xca, 1, 0, 9}, unicodeField(1, "a", "ä")...)...), "ä", true},
		"a stale Unicode path":     {madeOn(madeOnDOS, "new", unicodeField(1, "old", "öld")...), "new", true},
		"a later version of it":    {madeOn(madeOnDOS, "a", unicodeField(2, "a", "ä")...), "a", true},
		"an empty one":             {madeOn(madeOnDOS, "é", unicodeField(1, "é", "")...), "é", true},
		"the flag comes first":     {flagged, "é", true},
		"CP437":                    {madeOn(madeOnDOS, "men\x81"), "menü", false},
		"CP437 from NTFS":          {madeOn(madeOnWin32, "stra\xe1e"), "straße", false},
		"UTF-8 without the flag":   {madeOn(madeOnDOS, "menü"), "menü", false},
		"Unix keeps its bytes":     {madeOn(madeOnUnix, "caf\xe9"), "caf\xe9", false},
		"a backslash from Unix":    {madeOn(madeOnUnix, `a\b`), `a\b`, true},
		"a backslash from DOS":     {madeOn(madeOnDOS, `a\b`), "a/b", true},
		"a backslash from NTFS":    {madeOn(madeOnNTFS, `a\b`), "a/b", false},
		"from git archive":         {madeOn(madeOnDOS, `c/a\b`), `c/a\b`, true},
		"in a Unicode path":        {madeOn(madeOnDOS, "x", unicodeField(1, "x", `ä\b`)...), "ä/b", true},
	} {
		archive := zipWith(t, test.header)
		entries, err := unpack(t, archive)
		if err != nil || entries[len(entries)-1].Path != test.want {
			t.Errorf("%s: got %q, %v; want %q", name, pathsOf(entries), err, test.want)
		}
		if !test.asUnzip {
			continue
		}
		unzip := exec.CommandContext(t.Context(), "unzip", "-q", "a.zip")
		unzip.Dir, unzip.Env = t.TempDir(), []string{"LC_ALL=C.UTF-8"}
		if err := os.WriteFile(filepath.Join(unzip.Dir, "a.zip"), archive, 0o600); err != nil {
			t.Fatal(err)
		}
		said, err := unzip.CombinedOutput() // a warning is exit status 1
		if _, missing := os.Stat(filepath.Join(unzip.Dir, test.want)); missing != nil {
			t.Errorf("%s: unzip did not make %q: %v %s", name, test.want, err, said)
		}
	}
}

func TestAUnicodePathCannotLeaveTheTree(t *testing.T) {
	_, err := unpack(t, zipWith(t, madeOn(madeOnDOS, "a", unicodeField(1, "a", "../a")...)))
	if err == nil || !strings.Contains(err.Error(), "leaves the tree") {
		t.Errorf("got %v", err)
	}
}

func TestCP437IsReadAsIconvReadsIt(t *testing.T) {
	var every []byte
	for code := ' '; code <= 0xff; code++ {
		every = append(every, byte(code))
	}
	iconv := exec.CommandContext(t.Context(), "iconv", "-f", "CP437", "-t", "UTF-8")
	iconv.Stdin = bytes.NewReader(every)
	if want, err := iconv.Output(); err != nil || fromCP437(string(every)) != string(want) {
		t.Errorf("got %q, want %q, %v", fromCP437(string(every)), want, err)
	}
}

func TestAnyNameFromWindowsBecomesUTF8(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		raw := string(rapid.SliceOf(rapid.Byte()).Draw(t, "name"))
		extra := append(unicodeField(1, raw, string(rapid.SliceOf(rapid.Byte()).Draw(t, "field"))), rapid.SliceOf(rapid.Byte()).Draw(t, "more")...)
		header := madeOn(madeOnDOS, raw, extra[:rapid.IntRange(0, len(extra)).Draw(t, "cut")]...)
		if got := zipName(&header); !utf8.ValidString(got) || (got == "" && raw != "") {
			t.Fatalf("got %q", got)
		}
	})
}

func TestAUnicodePathCountsOnlyForItsOwnName(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		raw := string(rapid.SliceOfN(rapid.Byte(), 1, 40).Draw(t, "name"))
		unicode := rapid.StringN(1, 40, -1).Draw(t, "unicode")
		header := madeOn(madeOnUnix, raw, unicodeField(1, raw, unicode)...)
		if got := zipName(&header); got != unicode {
			t.Fatalf("got %q", got)
		}
		renamed := []byte(raw)
		renamed[rapid.IntRange(0, len(raw)-1).Draw(t, "at")] ^= rapid.ByteMin(1).Draw(t, "bits")
		header.Name = string(renamed)
		if got := zipName(&header); got != header.Name {
			t.Fatalf("renamed, got %q", got)
		}
	})
}
