package upgrade

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"path"
)

// fromTar returns a file at the top of a tar.gz.
func fromTar(archive []byte, name string) ([]byte, error) {
	plain, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		return nil, err
	}
	for entries := tar.NewReader(plain); ; {
		switch header, err := entries.Next(); {
		case errors.Is(err, io.EOF):
			return nil, fs.ErrNotExist
		case err != nil:
			return nil, err
		case header.Typeflag == tar.TypeReg && path.Clean(header.Name) == name:
			return readBounded(entries)
		}
	}
}

// fromZip returns a file at the top of a zip.
func fromZip(archive []byte, name string) ([]byte, error) {
	entries, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	file, err := entries.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readBounded(file)
}

func readBounded(from io.Reader) ([]byte, error) {
	var content bounded
	_, err := io.Copy(&content, from)
	return content, err
}
