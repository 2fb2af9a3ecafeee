package dbshell

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// packer is the program that compresses a stream on the wire. Any other name means none.
type packer string

const bufferSize = 256 << 10

func (p packer) commands() (pack, unpack string) {
	if p == "zstd" || p == "gzip" {
		return string(p) + " -1 -c", string(p) + " -d -c"
	}
	return "cat", "cat"
}

func (p packer) reader(packed io.Reader) (io.Reader, error) {
	switch p {
	case "zstd":
		return zstd.NewReader(packed, zstd.WithDecoderConcurrency(1))
	case "gzip":
		return gzip.NewReader(packed)
	}
	return packed, nil
}

func (p packer) writer(packed io.Writer) (io.WriteCloser, error) {
	switch p {
	case "zstd":
		return zstd.NewWriter(packed, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1<<20))
	case "gzip":
		return gzip.NewWriterLevel(packed, gzip.BestSpeed)
	}
	return unpacked{packed}, nil
}

type unpacked struct{ io.Writer }

func (unpacked) Close() error { return nil }

// Dump hands read the dump of some tables as it comes. With lock, writers wait
// for it, which is the only way to a consistent dump of tables without transactions.
func (s *Session) Dump(ctx context.Context, tables []string, lock bool, read func(io.Reader) error) error {
	locking := "--single-transaction"
	if lock {
		locking = "--lock-tables"
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	pack, _ := s.packer.commands()
	packed, output := io.Pipe()
	ran := make(chan error, 1)
	go func() {
		err := s.run(ctx, ports.Script{Stdout: output}, append([]string{"dump", pack, locking}, tables...)...)
		ran <- err
		output.CloseWithError(err)
	}()
	text, err := s.packer.reader(bufio.NewReaderSize(packed, bufferSize))
	if err == nil {
		err = read(text)
	}
	if err == nil {
		_, err = io.Copy(io.Discard, text)
		return cmp.Or(finish(packed, ran), err)
	}
	select {
	case cause := <-ran:
		// The tool's own failure explains a dump that stops short.
		return cmp.Or(cause, err)
	default:
		stop()
		_ = finish(packed, ran)
		return err
	}
}

func finish(pipe io.Closer, ran <-chan error) error {
	_ = pipe.Close()
	return <-ran
}

var errLoaderEnded = errors.New("the database's client has ended")

// Load runs the statements that write gives, on a connection of their own.
func (s *Session) Load(ctx context.Context, write func(io.Writer) error) error {
	_, unpack := s.packer.commands()
	packed, input := io.Pipe()
	var answer Ending
	ran := make(chan error, 1)
	go func() {
		ran <- s.run(ctx, ports.Script{Stdin: packed, Stdout: &answer}, "load", unpack)
		packed.CloseWithError(errLoaderEnded)
	}()
	err := s.send(input, write)
	if err != nil && len(ran) == 0 {
		input.CloseWithError(err)
		_ = finish(input, ran)
		return err
	}
	if err := cmp.Or(finish(input, ran), err); err != nil {
		return err
	}
	if !strings.HasSuffix(strings.TrimSpace(string(answer)), endOfAnswer) {
		return fault.New(fault.RemoteCommandFailed, "database %q did not get to the end of the dump", s.Name)
	}
	return nil
}

func (s *Session) send(input io.Writer, write func(io.Writer) error) error {
	wire := bufio.NewWriterSize(input, bufferSize)
	text, err := s.packer.writer(wire)
	if err != nil {
		return err
	}
	if err := write(text); err != nil {
		return err
	}
	_, err = io.WriteString(text, "\nCOMMIT;\nSELECT '"+endOfAnswer+"';\n")
	return cmp.Or(err, text.Close(), wire.Flush())
}
