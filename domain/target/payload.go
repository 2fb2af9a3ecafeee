package target

import (
	"archive/tar"
	"bufio"
	"context"
	"errors"
	"io"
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

// payload describes a compressed tar that the server unpacks in the stage.
type payload struct {
	compression string
	// prefix goes before the path of each entry.
	prefix string
	// sends has one element for each entry of the artifact.
	sends []bool
}

func (p payload) write(ctx context.Context, out io.Writer, shipped *artifact.Artifact) error {
	buffered := bufio.NewWriterSize(out, 256<<10)
	compressed, err := p.compress(buffered, shipped)
	if err != nil {
		return err
	}
	archive := tar.NewWriter(compressed)
	return errors.Join(p.writeEntries(ctx, archive, shipped), archive.Close(), compressed.Close(), buffered.Flush())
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
	buffer := make([]byte, 128<<10)
	for i, entry := range shipped.Entries {
		if !p.sends[i] {
			continue
		}
		if err := errors.Join(ctx.Err(), archive.WriteHeader(header("./"+p.prefix+entry.Path, entry))); err != nil {
			return err
		}
		if _, err := io.CopyBuffer(archive, shipped.Content(entry), buffer); err != nil {
			return err
		}
	}
	return nil
}

func sentSize(shipped *artifact.Artifact, sends []bool) (size int64) {
	for i, entry := range shipped.Entries {
		if sends[i] {
			size += entry.Size
		}
	}
	return size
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
