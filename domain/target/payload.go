package target

import (
	"archive/tar"
	"bufio"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"homeboy/domain/artifact"
)

// The compressions, named for the tools that undo them. zstd is smaller and
// several times quicker to unpack, but not every host has it.
const (
	byGzip = "gzip"
	byZstd = "zstd"
)

// payload describes a compressed tar that the server unpacks in its work folder.
type payload struct {
	compression string
	// root is the folder for the entries, which get prefix before their paths.
	root, prefix string
	// sends has one element for each entry of the artifact.
	sends []bool
	// lists holds more files, by name.
	lists map[string][]byte
}

func (p payload) write(ctx context.Context, out io.Writer, shipped *artifact.Artifact) error {
	buffered := bufio.NewWriterSize(out, 256<<10)
	compressed, err := p.compress(buffered, shipped)
	if err != nil {
		return err
	}
	archive := tar.NewWriter(compressed)
	return errors.Join(p.writeEntries(ctx, archive, shipped), p.writeLists(archive), archive.Close(), compressed.Close(), buffered.Flush())
}

// compress trades time here for time on the link. A payload is packed once and
// sent to every host, so a small one is worth squeezing.
func (p payload) compress(out io.Writer, shipped *artifact.Artifact) (io.WriteCloser, error) {
	size := sentSize(shipped, p.sends)
	gzipLevel, zstdLevel := 7, zstd.SpeedBetterCompression
	if size > 128<<20 {
		gzipLevel, zstdLevel = 3, zstd.SpeedDefault
	}
	if p.compression == byGzip {
		return gzip.NewWriterLevel(out, gzipLevel)
	}
	window := 128 << 10
	for int64(window) < min(size, 8<<20) {
		window *= 2
	}
	return zstd.NewWriter(out, zstd.WithEncoderLevel(zstdLevel), zstd.WithWindowSize(window), zstd.WithEncoderConcurrency(1))
}

func (p payload) writeEntries(ctx context.Context, archive *tar.Writer, shipped *artifact.Artifact) error {
	if err := archive.WriteHeader(header(p.root, artifact.Entry{Kind: artifact.Folder, Mode: usualFolder})); err != nil {
		return err
	}
	buffer := make([]byte, 128<<10)
	for i, entry := range shipped.Entries {
		if !p.sends[i] {
			continue
		}
		if err := errors.Join(ctx.Err(), archive.WriteHeader(header(p.root+p.prefix+entry.Path, entry))); err != nil {
			return err
		}
		if _, err := io.CopyBuffer(archive, shipped.Content(entry), buffer); err != nil {
			return err
		}
	}
	return nil
}

func (p payload) writeLists(archive *tar.Writer) error {
	for _, name := range slices.Sorted(maps.Keys(p.lists)) {
		if err := archive.WriteHeader(header(name, artifact.Entry{Mode: 0o600, Size: int64(len(p.lists[name]))})); err != nil {
			return err
		}
		if _, err := archive.Write(p.lists[name]); err != nil {
			return err
		}
	}
	return nil
}

// header carries no time or owner: files get the server's time, which is what
// tells PHP's opcache that they have changed.
func header(name string, entry artifact.Entry) *tar.Header {
	kinds := [...]byte{artifact.File: tar.TypeReg, artifact.Folder: tar.TypeDir, artifact.Link: tar.TypeSymlink}
	return &tar.Header{
		Typeflag: kinds[entry.Kind], Name: name, Linkname: entry.LinkText, Size: entry.Size,
		Mode: int64(entry.Mode), ModTime: time.Unix(0, 0), Format: tar.FormatGNU,
	}
}
