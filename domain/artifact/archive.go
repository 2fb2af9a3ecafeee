package artifact

import (
	"archive/tar"
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zip"
)

// format is what a file's first bytes say that it is.
type format int

const (
	plainTar format = iota
	zipFile
	gzipFile
	bzip2File
	// otherCompression is left for the server's tar.
	otherCompression
	webPage
)

func sniff(file io.ReaderAt) format {
	head := make([]byte, 64)
	_, _ = file.ReadAt(head, 0) // a short file matches nothing, and then fails as a tar
	for magic, format := range map[string]format{
		"PK\x03\x04": zipFile, "PK\x05\x06": zipFile, "\x1f\x8b": gzipFile, "BZh": bzip2File,
		"\xfd7zXZ": otherCompression, "\x28\xb5\x2f\xfd": otherCompression, "LZIP": otherCompression,
	} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return format
		}
	}
	if text := strings.ToLower(strings.TrimSpace(string(head))); strings.HasPrefix(text, "<!doctype") || strings.HasPrefix(text, "<html") {
		return webPage
	}
	return plainTar
}

func (c *collector) addArchive(file io.ReaderAt, size int64) error {
	c.packed = true
	stream := bufio.NewReaderSize(io.NewSectionReader(file, 0, size), 64<<10)
	switch sniff(file) {
	case zipFile:
		return c.addZip(file, size)
	case gzipFile:
		unpacked, err := gzip.NewReader(stream)
		if err != nil {
			return corrupt(err)
		}
		return c.addTar(unpacked)
	case bzip2File:
		return c.addTar(bzip2.NewReader(stream))
	case webPage:
		return errors.New("it is a web page, not an archive")
	default:
		return c.addTar(stream)
	}
}

func corrupt(err error) error { return fmt.Errorf("it is corrupt, or not an archive: %w", err) }

func (c *collector) addTar(stream io.Reader) error {
	counted := &countingReader{Reader: stream}
	archive := tar.NewReader(counted)
	for {
		before := counted.total
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return finishTar(stream, counted.total-before)
		}
		if err != nil {
			return corrupt(err)
		}
		if err := c.addTarEntry(header, archive); err != nil {
			return err
		}
	}
}

// finishTar refuses an archive that was cut between two entries, which the tar
// reader takes for a whole one, and reads on to the compression's checksum.
func finishTar(stream io.Reader, lastRead int64) error {
	const blockSize, maxPadding = 512, 16 << 20
	if lastRead < blockSize {
		return corrupt(io.ErrUnexpectedEOF)
	}
	if _, err := io.Copy(io.Discard, io.LimitReader(stream, maxPadding)); err != nil {
		return corrupt(err)
	}
	return nil
}

func (c *collector) addTarEntry(header *tar.Header, content io.Reader) error {
	mode := header.FileInfo().Mode()
	switch header.Typeflag {
	case tar.TypeXGlobalHeader:
		return nil
	case tar.TypeDir:
		return c.add(Entry{Path: header.Name, Kind: Folder, Mode: mode})
	case tar.TypeSymlink:
		return c.add(Entry{Path: header.Name, Kind: Link, LinkText: header.Linkname})
	case tar.TypeLink:
		original, found := c.entries[path.Clean(header.Linkname)]
		if !found || original.Kind == Folder {
			return fmt.Errorf("the hard link %q points to %q, which is not a file in the tree", header.Name, header.Linkname)
		}
		original.Path = header.Name
		return c.add(original)
	case tar.TypeReg, tar.TypeGNUSparse:
		return c.addFile(header.Name, mode, content)
	default:
		return specialFile(header.Name)
	}
}

func (c *collector) addZip(file io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return corrupt(err)
	}
	var declared uint64
	for _, member := range archive.File {
		if declared += min(member.UncompressedSize64, maxBytes+1); declared > maxBytes {
			return errTooBig()
		}
	}
	for _, member := range archive.File {
		if err := c.addZipMember(member); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) addZipMember(member *zip.File) error {
	name := zipName(&member.FileHeader)
	mode := zipMode(&member.FileHeader, name)
	switch {
	case strings.HasPrefix(name, "__MACOSX/"): // the Finder's own notes on each file
		return nil
	case member.Flags&1 != 0:
		return fmt.Errorf("%q is encrypted", name)
	case mode.IsDir() && member.UncompressedSize64 > 0:
		return corrupt(fmt.Errorf("the folder %q has content", name))
	case mode.IsDir():
		return c.add(Entry{Path: name, Kind: Folder, Mode: mode})
	}
	content, err := member.Open()
	if err != nil {
		return corrupt(err)
	}
	defer content.Close()
	switch mode.Type() {
	case 0:
		return c.addFile(name, mode, content)
	case fs.ModeSymlink:
		text, err := io.ReadAll(io.LimitReader(content, maxPathLength))
		if err != nil {
			return corrupt(err)
		}
		return c.add(Entry{Path: name, Kind: Link, LinkText: string(text)})
	default:
		return specialFile(name)
	}
}

type countingReader struct {
	io.Reader
	total int64
}

func (r *countingReader) Read(into []byte) (int, error) {
	n, err := r.Reader.Read(into)
	r.total += int64(n)
	return n, err
}
