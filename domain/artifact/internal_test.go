package artifact

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/ports"
)

// member is a name and its content. A name that ends in / is a folder, and
// content that starts with -> is a link.
type member [2]string

func tarOf(members ...member) []byte {
	var buffer bytes.Buffer
	archive := tar.NewWriter(&buffer)
	for _, one := range members {
		header := &tar.Header{Name: one[0], Mode: 0o644, Size: int64(len(one[1]))}
		if text, isLink := strings.CutPrefix(one[1], "->"); isLink {
			header.Typeflag, header.Linkname, header.Size = tar.TypeSymlink, text, 0
		}
		_ = archive.WriteHeader(header)
		_, _ = io.WriteString(archive, one[1][:header.Size])
	}
	_ = archive.Close()
	return buffer.Bytes()
}

func zipOf(members ...member) []byte {
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, one := range members {
		file, _ := archive.Create(one[0])
		_, _ = io.WriteString(file, one[1])
	}
	_ = archive.Close()
	return buffer.Bytes()
}

func gzipped(data []byte) []byte {
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	_, _ = writer.Write(data)
	_ = writer.Close()
	return buffer.Bytes()
}

func unpack(t *testing.T, archive []byte) ([]Entry, error) {
	t.Helper()
	opened, err := unpackWith(t, archive, Options{TargetName: "shop"})
	return opened.Entries, err
}

// spooled stands in for the scratch file.
type spooled struct {
	ports.File
	content *bytes.Reader
}

func (s spooled) ReadAt(into []byte, at int64) (int, error) { return s.content.ReadAt(into, at) }

func unpackWith(t *testing.T, archive []byte, options Options) (*Artifact, error) {
	t.Helper()
	var spool bytes.Buffer
	into := newCollector(t.Context(), &spool)
	err := errors.Join(into.addArchive(bytes.NewReader(archive), int64(len(archive))), into.spool.Flush())
	opened := &Artifact{contents: spooled{content: bytes.NewReader(spool.Bytes())}}
	if err != nil {
		return opened, err
	}
	return opened, opened.arrange(into.entries, true, options)
}

func pathsOf(entries []Entry) string {
	var paths []string
	for _, entry := range entries {
		paths = append(paths, entry.Path)
	}
	return strings.Join(paths, " ")
}

func TestArchivesBecomeTrees(t *testing.T) {
	for name, test := range map[string]struct {
		archive []byte
		want    string
	}{
		"a top folder named like the target": {tarOf(member{"./shop/a/b.php", "x"}), "a a/b.php"},
		"another top folder":                 {tarOf(member{"store/b.php", "x"}), "store store/b.php"},
		"a top folder with company":          {zipOf(member{"shop/b.php", "x"}, member{"shop.php", "x"}), "shop shop.php shop/b.php"},
		"made on Windows":                    {zipOf(member{`shop\inc\`, ""}, member{`shop\inc\b.php`, "x"}), "inc inc/b.php"},
		"made by the Finder":                 {zipOf(member{"shop/b.php", "x"}, member{"__MACOSX/shop/._b.php", "x"}), "b.php"},
		"links that stay inside":             {gzipped(tarOf(member{"a/up", "->../b"}, member{"loop", "->loop"})), "a a/up loop"},
	} {
		entries, err := unpack(t, test.archive)
		if got := pathsOf(entries); err != nil || got != test.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, test.want)
		}
	}
}

func TestUnsafeArchivesAreRefused(t *testing.T) {
	for want, archives := range map[string][][]byte{
		"leaves the tree": {
			tarOf(member{"../a", "x"}), tarOf(member{"/etc/a", "x"}), zipOf(member{`a\..\..\b`, "x"}),
			tarOf(member{"a", "->/etc"}), tarOf(member{"shop/a", "->../b"}),
			tarOf(member{"d/here", "->.."}, member{"out", "->d/here/.."}),
		},
		"not a folder":   {tarOf(member{"a", "->b"}, member{"a/c", "x"})},
		"empty":          {tarOf(), zipOf(), zipOf(member{"shop/", ""})},
		"not an archive": {nil, []byte("plain text"), gzipped([]byte("plain text"))},
		"web page":       {[]byte("\n<HTML><body>502")},
	} {
		for i, archive := range archives {
			if _, err := unpack(t, archive); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("archive %d: got %v, want %q", i, err, want)
			}
		}
	}
}

func TestADamagedArchiveNeverGivesOtherFiles(t *testing.T) {
	members := []member{{"a.php", strings.Repeat("alpha", 300)}, {"b.php", "beta"}, {"c.php", strings.Repeat("gamma", 50)}}
	hashes := func(entries []Entry) (all []string) {
		for _, entry := range entries {
			all = append(all, entry.Hash)
		}
		return all
	}
	whole, _ := unpack(t, tarOf(members...))
	rapid.Check(t, func(r *rapid.T) {
		format := rapid.IntRange(0, 2).Draw(r, "format")
		archive := [][]byte{tarOf(members...), gzipped(tarOf(members...)), zipOf(members...)}[format]
		at := rapid.IntRange(0, len(archive)-1).Draw(r, "at")
		switch {
		case format == 0: // a plain tar has no checksum, so only a cut can be seen
			archive = archive[:at&^255]
		case rapid.Bool().Draw(r, "cut"):
			archive = archive[:at]
		default:
			archive[at] ^= 0x10
		}
		if entries, err := unpack(t, archive); err == nil && !slices.Equal(hashes(entries), hashes(whole)) {
			r.Fatalf("accepted %v", entries)
		}
	})
}

func TestWhichCommandsMerelyUnpack(t *testing.T) {
	for command, want := range map[string]bool{
		"unzip -o {artifact}":                                   true,
		"unzip -q -o '{{artifact}}' && rm -f {{artifact}}":      true,
		"unzip -oq {artifact} -d {targetDir}; rm {artifact}":    true,
		"tar -xzf {artifact} && rm {artifact}":                  true,
		"tar xf ./{artifact} -C .\nrm {artifact}\n":             true,
		"tar --extract --overwrite --file={artifact}":           true,
		"unzip -j {artifact}":                                   false,
		"unzip {artifact} -d ..":                                false,
		"unzip {artifact} shop.php":                             false,
		"unzip -o {artifact} && composer install":               false,
		"unzip -o {artifact} && rm {artifact} && touch done":    false,
		"unzip -o {artifact} && rm -rf tests":                   false,
		"tar -xzf {artifact} --strip-components=1":              false,
		"tar -zf {artifact}":                                    false,
		"unzip -o other.zip && rm {artifact}":                   false,
		"tar -xzf {artifact} -C sub && mv sub/* . && rmdir sub": false,
	} {
		if got := merelyUnpacks(command); got != want {
			t.Errorf("merelyUnpacks(%q) = %v", command, got)
		}
	}
}
