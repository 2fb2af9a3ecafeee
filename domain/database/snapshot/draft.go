package snapshot

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// draft is a private file that gets its name once it is whole.
type draft struct {
	files  ports.Files
	path   string
	file   io.WriteCloser
	buffer *bufio.Writer
	// packer is nil unless the name ends in .gz.
	packer *gzip.Writer
	unlock func()
}

// newDraft starts a file beside path. Its name is always the same, so that what a killed run left is replaced.
func (s *Service) newDraft(ctx context.Context, path string) (_ *draft, err error) {
	d := &draft{files: s.Files, path: filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".part")}
	if d.unlock, err = s.Files.Lock(ctx, d.path); err != nil {
		return nil, d.failure(err)
	}
	if err = s.Files.RemoveAll(d.path); err == nil {
		d.file, err = s.Files.Create(d.path)
	}
	if err != nil {
		d.unlock()
		return nil, d.failure(err)
	}
	d.buffer = bufio.NewWriterSize(d.file, 256<<10)
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		d.packer, _ = gzip.NewWriterLevel(d.buffer, gzip.BestSpeed) // The level is valid.
	}
	return d, nil
}

func (d *draft) Write(data []byte) (written int, err error) {
	if d.packer != nil {
		written, err = d.packer.Write(data)
	} else {
		written, err = d.buffer.Write(data)
	}
	return written, d.failure(err)
}

// keep puts the file safely on the disk, under its name.
func (d *draft) keep(path string) (err error) {
	if d.packer != nil {
		err = d.packer.Close()
	}
	err = cmp.Or(err, d.buffer.Flush())
	if durable, can := d.file.(interface{ Sync() error }); can && err == nil {
		err = durable.Sync()
	}
	if err = cmp.Or(err, d.file.Close()); err != nil {
		return d.failure(err)
	}
	return d.failure(d.files.Rename(d.path, path))
}

// discard removes the file unless it was kept.
func (d *draft) discard() {
	_, _ = d.file.Close(), d.files.RemoveAll(d.path) // The next draft replaces what stays.
	d.unlock()
}

func (d *draft) failure(err error) error {
	if err == nil {
		return nil
	}
	folder := filepath.Dir(d.path)
	return fault.IO("write a dump in "+folder, err).Hint("Check that %s on this machine has room, and that you may write there.", folder)
}
