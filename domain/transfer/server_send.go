package transfer

import (
	"archive/tar"
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
)

func (s serverSide) send(ctx context.Context, source spot, skip excludes, to emit) error {
	if source.kind == file {
		return s.sendFile(ctx, source.resolved, ".", to)
	}
	// A tar may send a second name for a file without its bytes, and the first may be excluded.
	var secondNames []string
	err := s.readArchive(ctx, append([]string{source.resolved, "."}, skip.forTar()...), func(header *tar.Header, content io.Reader) error {
		e := entryOf(header, content)
		switch {
		case skip.match(e.name):
			return nil
		case header.Typeflag == tar.TypeLink:
			secondNames = append(secondNames, e.name)
			return nil
		}
		return to(e)
	})
	for i := 0; err == nil && i < len(secondNames); i++ {
		err = s.sendFile(ctx, path.Join(source.resolved, secondNames[i]), secondNames[i], to)
	}
	return err
}

// sendFile emits one file under a name of ours, whatever the server calls it.
func (s serverSide) sendFile(ctx context.Context, full, name string, to emit) error {
	return s.readArchive(ctx, []string{path.Dir(full), "./" + path.Base(full)}, func(header *tar.Header, content io.Reader) error {
		e := entryOf(header, content)
		e.name = name
		return to(e)
	})
}

func entryOf(header *tar.Header, content io.Reader) entry {
	mode := header.FileInfo().Mode()
	return entry{
		name: strings.TrimPrefix(strings.TrimSuffix(header.Name, "/"), "./"), kind: kindOf(mode), mode: mode,
		modified: header.ModTime, linkText: header.Linkname, size: header.Size, content: content,
	}
}

// readArchive succeeds only if the server's tar did: an archive that is cut
// between two entries reads like a whole one.
func (s serverSide) readArchive(ctx context.Context, args []string, visit func(*tar.Header, io.Reader) error) error {
	reader, writer := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		err := s.excuseChanges(s.run(ctx, sendScript, append([]string{s.packing()}, args...), nil, writer))
		_ = writer.CloseWithError(err)
		ended <- err
	}()
	err := s.unpack(bufio.NewReader(reader), visit)
	_ = reader.CloseWithError(err) // This stops a script that is still sending.
	if ranErr := <-ended; err == nil {
		return ranErr
	}
	return err
}

func (s serverSide) unpack(stream io.Reader, visit func(*tar.Header, io.Reader) error) (err error) {
	if s.compress {
		if stream, err = gzip.NewReader(stream); err != nil {
			return err
		}
	}
	archive := tar.NewReader(stream)
	for {
		header, err := archive.Next()
		if err == io.EOF { //nolint:errorlint // A lost link wraps io.EOF, and is no clean end.
			_, err = io.Copy(io.Discard, stream)
			return err
		}
		if err == nil {
			err = visit(header, archive)
		}
		if err != nil {
			return err
		}
	}
}

// excuseChanges lets a live site be copied: GNU tar fails if a log grows meanwhile.
func (s serverSide) excuseChanges(err error) error {
	failure, ok := errors.AsType[*scriptError](err)
	if !ok || failure.status != 1 {
		return err
	}
	for line := range strings.SplitSeq(failure.said, "\n") {
		if !strings.HasSuffix(line, "file changed as we read it") && !strings.HasSuffix(line, "File removed before we read it") &&
			!strings.HasSuffix(line, "socket ignored") {
			return err
		}
	}
	s.reporter.Warn(fmt.Sprintf("the source changed during the copy: %s", failure.said))
	return nil
}
