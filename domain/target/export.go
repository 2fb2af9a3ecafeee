package target

import (
	"archive/tar"
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"homeboy/domain/artifact"
	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// Export is the part of a live release that can go to another site: its record,
// less what is preserved there and what its hooks added.
type Export struct {
	// Reworked lists the files that arrived with the release, and that its hooks changed or deleted.
	Reworked Differences

	place Place
	files listing
	// packs holds the volatile files, whose live copies the site may have changed.
	packs []string
	// live lists one path for each content that is in no pack.
	live []string
}

// Export plans the reading of the live release. It needs the records alone.
func (s *State) Export() Export {
	live, _ := s.Live()
	stored, rules := s.book.releases[live.Number], s.Place.matcher()
	arrived := s.book.listing(stored.arrival())
	export := Export{place: s.Place, files: s.book.listing(stored.Record).only(func(name string, _ item) bool {
		return name != "." && arrived[name].kind != 0 && rules.judge(name).owned == ""
	})}
	export.Reworked = compare(arrived.shipped(rules), export.files.shipped(rules))
	packs, planned := map[string]bool{}, map[string]bool{}
	for _, name := range sorted(export.files) {
		is := export.files[name]
		if is.kind != regular || planned[is.content] {
			continue
		}
		volatile := rules.judge(name).volatile != ""
		if pack := s.packOf(name, is, volatile); pack != "" {
			packs[path.Join(s.vault, pack)] = true
		} else {
			export.live, planned[is.content] = append(export.live, name), !volatile
		}
	}
	export.packs = sorted(packs)
	return export
}

func (s *State) packOf(name string, is item, volatile bool) string {
	if volatile {
		for _, pack := range sorted(s.book.packs) {
			if s.book.listing(s.book.packs[pack])[name].sameContent(is) {
				return pack
			}
		}
	}
	return ""
}

// Read brings the files here in one stream, each checked against its recorded
// hash. It takes no lock and writes nothing on the host.
func (e Export) Read(ctx context.Context, host ports.Host, files ports.Files) (*artifact.Artifact, error) {
	form := artifact.Tree
	if e.place.File != "" {
		form = artifact.SingleFile
	}
	return artifact.Gather(ctx, files, path.Join(e.place.Dir, e.place.File), form, func(keep artifact.Keep) ([]artifact.Entry, error) {
		received := map[string]bool{}
		complaints, err := e.stream(ctx, host, func(content io.Reader) error {
			hash, err := keep(content)
			received[hash] = true
			return err
		})
		if err != nil {
			return nil, err
		}
		return e.entries(received, complaints)
	})
}

func (e Export) entries(received map[string]bool, complaints string) (entries []artifact.Entry, err error) {
	var wrong []string
	for _, name := range sorted(e.files) {
		switch is := e.files[name]; {
		case is.kind == folder:
			entries = append(entries, artifact.Entry{Path: name, Kind: artifact.Folder, Mode: is.mode})
		case is.kind == link:
			entries = append(entries, artifact.Entry{Path: name, Kind: artifact.Link, LinkText: is.content})
		case received[is.content]:
			entries = append(entries, artifact.Entry{Path: name, Mode: is.mode, Hash: is.content})
		default:
			wrong = append(wrong, name)
		}
	}
	if len(wrong) == 0 {
		return entries, nil
	}
	message := "files in " + e.place.Dir + " did not match their record as they were read: " + phrase.FirstFew(wrong)
	return nil, fault.New(fault.DeployDrift, "%s", strings.TrimSuffix(message+": "+complaints, ": ")).
		Hint("If a deploy began there meanwhile, try again when it has ended. Otherwise deploy there anew.")
}

func (e Export) script() string {
	calls := []string{callOn(e.live, "bundle", e.place.Dir)}
	for _, pack := range e.packs {
		calls = append(calls, call("cat", pack))
	}
	return joinScripts("session", "export") + block(calls...) + " | squeeze\n"
}

// stream passes on the content of each file that the host sends, and returns what the host complained of.
func (e Export) stream(ctx context.Context, host ports.Host, receive func(io.Reader) error) (string, error) {
	var complaints complaintLog
	reader, writer := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		_, err := host.Run(ctx, ports.Script{Text: e.script(), Stdout: writer, Stderr: &complaints})
		writer.CloseWithError(err)
		ended <- err
	}()
	err := readBundles(reader, receive)
	_ = reader.Close() // it stops a host that is still sending
	if lost := <-ended; lost != nil && (err == nil || errors.Is(err, lost)) {
		return "", remote.Fault(lost)
	}
	if err != nil {
		return "", fault.New(fault.RemoteCommandFailed, "cannot read the files of %s: %s", e.place.Dir, cmp.Or(complaints.String(), err.Error()))
	}
	return complaints.String(), nil
}

// readBundles reads tars that follow one another under one compression.
func readBundles(compressed io.Reader, receive func(io.Reader) error) error {
	const blockSize = 512
	plain, err := expand(bufio.NewReaderSize(compressed, 256<<10))
	if err != nil {
		return err
	}
	defer plain.Close()
	stream, padding := bufio.NewReaderSize(plain, 64<<10), make([]byte, blockSize)
	for {
		switch next, err := stream.Peek(blockSize); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case bytes.Equal(next, padding):
			_, _ = stream.Discard(blockSize) // it has been read already
		default:
			if err := readBundle(tar.NewReader(stream), receive); err != nil {
				return err
			}
		}
	}
}

func readBundle(bundle *tar.Reader, receive func(io.Reader) error) error {
	for {
		_, err := bundle.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = receive(bundle)
		}
		if err != nil {
			return err
		}
	}
}

func expand(compressed *bufio.Reader) (io.ReadCloser, error) {
	if magic, _ := compressed.Peek(2); string(magic) == "\x1f\x8b" {
		return gzip.NewReader(compressed)
	}
	plain, err := zstd.NewReader(compressed, zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	return plain.IOReadCloser(), nil
}
