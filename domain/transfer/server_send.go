package transfer

import (
	"archive/tar"
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

func (s serverSide) send(ctx context.Context, source spot, skip excludes, to emit) error {
	if source.kind == file {
		return s.sendFile(ctx, source.resolved, ".", to)
	}
	return s.sendFolder(ctx, source, append([]string{source.resolved, "."}, skip.forTar()...), nil, skip, to)
}

func (s serverSide) sendOnly(ctx context.Context, source spot, wanted []entry, to emit) error {
	if source.kind == file {
		return s.sendFile(ctx, source.resolved, ".", to)
	}
	return s.sendFolder(ctx, source, []string{source.resolved, "-"}, frameOf(source).input(namesOf(wanted)), nil, to)
}

func (s serverSide) sendFolder(ctx context.Context, source spot, args []string, names io.Reader, skip excludes, to emit) error {
	// A tar may send a second name for a file without its bytes, and the first may be excluded.
	var secondNames []string
	err := s.readArchive(ctx, args, names, func(header *tar.Header, content io.Reader) error {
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
	return s.readArchive(ctx, []string{path.Dir(full), "./" + path.Base(full)}, nil, func(header *tar.Header, content io.Reader) error {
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
func (s serverSide) readArchive(ctx context.Context, args []string, names io.Reader, visit func(*tar.Header, io.Reader) error) error {
	reader, writer := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		err := s.excuseChanges(s.run(ctx, sendScript, append([]string{s.packing()}, args...), names, writer))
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
	for rest := bufio.NewReader(stream); ; {
		if err := visitAll(tar.NewReader(rest), visit); err != nil {
			return err
		}
		if more, err := skipPadding(rest); !more {
			return err
		}
	}
}

func visitAll(archive *tar.Reader, visit func(*tar.Header, io.Reader) error) error {
	for {
		header, err := archive.Next()
		if err == io.EOF { //nolint:errorlint // A lost link wraps io.EOF, and is no clean end.
			return nil
		}
		if err == nil {
			err = visit(header, archive)
		}
		if err != nil {
			return err
		}
	}
}

// skipPadding passes the zeros after an archive, and reports whether another follows.
func skipPadding(stream *bufio.Reader) (bool, error) {
	for {
		next, err := stream.ReadByte()
		switch {
		case err == io.EOF:
			return false, nil
		case err != nil:
			return false, err
		case next != 0:
			return true, stream.UnreadByte()
		}
	}
}

// xargsFailed is the status of xargs when a command that it ran has failed.
const xargsFailed = 123

// excuseChanges lets a live site be copied: GNU tar fails if a log grows meanwhile,
// and any tool does if a file goes between being listed and being read.
func (s serverSide) excuseChanges(err error) error {
	failure, ok := errors.AsType[*scriptError](err)
	if !ok || failure.status != 1 && failure.status != xargsFailed {
		return err
	}
	harmless := []string{
		"file changed as we read it", "File removed before we read it", "socket ignored",
		"No such file or directory", "previous errors",
	}
	for line := range strings.SplitSeq(failure.said, "\n") {
		if !slices.ContainsFunc(harmless, func(end string) bool { return strings.HasSuffix(line, end) }) {
			return err
		}
	}
	s.reporter.Warn(fmt.Sprintf("the source changed during the copy: %s", failure.said))
	return nil
}
