package transfer

import (
	"archive/tar"
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"path"
	"time"

	"github.com/klauspost/compress/gzip"
)

func (s serverSide) receive(ctx context.Context, target string, fill func(emit) error) error {
	reader, writer := io.Pipe()
	stopped := errors.New("the server stopped reading")
	ended := make(chan error, 1)
	go func() {
		ended <- s.deliver(ctx, target, reader)
		_ = reader.CloseWithError(stopped)
	}()
	err := s.pack(writer, fill)
	_ = writer.Close() // Without the last entry, the script discards what it has.
	if ranErr := <-ended; err == nil || errors.Is(err, stopped) {
		return ranErr
	}
	return err
}

func (s serverSide) deliver(ctx context.Context, target string, archive io.Reader) error {
	script := "unset uid gid\n"
	if s.findOwner != "" {
		script += `if [ "$(id -u)" = 0 ]; then` + "\n" + s.findOwner + "fi\n"
	}
	return s.run(ctx, script+receiveScript, []string{s.packing(), target, stagePrefix + rand.Text()}, archive, nil)
}

func (s serverSide) pack(to io.Writer, fill func(emit) error) error {
	buffered := bufio.NewWriterSize(to, bufferSize)
	var stream io.Writer = buffered
	finish := func() error { return nil }
	if s.compress {
		packer := gzip.NewWriter(buffered)
		stream, finish = packer, packer.Close
	}
	archive := tar.NewWriter(stream)
	if err := fill(func(e entry) error { return writeEntry(archive, e) }); err != nil {
		return err
	}
	// A lost link looks like the end of input, so only this entry proves the copy whole.
	if err := archive.WriteHeader(&tar.Header{Name: "whole", Mode: 0o600, ModTime: time.Unix(1, 0)}); err != nil {
		return err
	}
	return errors.Join(archive.Close(), finish(), buffered.Flush())
}

func writeEntry(archive *tar.Writer, e entry) error {
	// The GNU format takes any bytes in a name, and every tar reads it.
	header := &tar.Header{Format: tar.FormatGNU, Name: path.Join("copy", e.name), Mode: int64(e.mode), ModTime: e.modified}
	switch e.kind {
	case folder:
		header.Typeflag = tar.TypeDir
	case link:
		header.Typeflag, header.Linkname = tar.TypeSymlink, e.linkText
	default:
		header.Typeflag, header.Size = tar.TypeReg, e.size
	}
	if err := archive.WriteHeader(header); err != nil || e.kind != file {
		return err
	}
	_, err := io.Copy(archive, e.content)
	return err
}
