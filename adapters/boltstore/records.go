package boltstore

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io/fs"
	"strconv"

	"go.etcd.io/bbolt"

	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

// The database has one bucket. It holds formatKey, and a key KIND/ID for each
// record, whose value is a checksum and then the body.
const (
	bucketName = "homeboy"
	formatKey  = "format"
	format     = 1
)

// records is the content of the database during one transaction.
type records struct {
	bucket *bbolt.Bucket
	file   *pageFile
}

func openRecords(tx *bbolt.Tx, file *pageFile) (*records, error) {
	stored := &records{file: file}
	return stored, guard(file.path, func() error {
		if stored.bucket = tx.Bucket([]byte(bucketName)); stored.bucket == nil {
			return damaged(file.path, "it is not a Homeboy database")
		}
		found, _ := strconv.Atoi(string(stored.bucket.Get([]byte(formatKey))))
		switch {
		case found > format:
			return damaged(file.path, "it has format %d, from a later Homeboy; upgrade to read it", found)
		case found != format:
			return damaged(file.path, "its format number is missing")
		}
		return nil
	})
}

func (r *records) Locate(key staging.Key) string {
	return fmt.Sprintf("%s (%s %s)", r.file.path, key.Kind, key.ID)
}

func (r *records) Get(kind ports.Kind, id string) (document ports.Document, err error) {
	key := staging.Key{Kind: kind, ID: id}
	if err := r.file.checkKey(encodeKey(key)); err != nil {
		return document, err
	}
	err = guard(r.file.path, func() error {
		value := r.bucket.Get(encodeKey(key))
		if value == nil {
			return ports.ErrNoDocument
		}
		document = r.decode(key, value)
		return document.Err
	})
	return document, err
}

func (r *records) List(kind ports.Kind) (documents []ports.Document, err error) {
	if err := r.file.checkAll(); err != nil {
		return nil, err
	}
	err = guard(r.file.path, func() error {
		prefix, cursor := encodeKey(staging.Key{Kind: kind}), r.bucket.Cursor()
		for name, value := cursor.Seek(prefix); bytes.HasPrefix(name, prefix); name, value = cursor.Next() {
			documents = append(documents, r.decode(staging.Key{Kind: kind, ID: string(name[len(prefix):])}, value))
		}
		return nil
	})
	return documents, err
}

func (r *records) commit(changes []staging.Change) error {
	return guard(r.file.path, func() error {
		for _, change := range changes {
			if err := r.write(change); err != nil {
				return err
			}
		}
		if err := r.bucket.Tx().Commit(); err != nil {
			return &fs.PathError{Op: "write", Path: r.file.path, Err: err}
		}
		return nil
	})
}

func (r *records) write(change staging.Change) error {
	if change.Deleted {
		return r.bucket.Delete(encodeKey(change.Key))
	}
	return r.bucket.Put(encodeKey(change.Key), append(checksum(change.Key, change.New), change.New...))
}

func (r *records) decode(key staging.Key, value []byte) ports.Document {
	document := ports.Document{ID: key.ID, Location: r.Locate(key)}
	if len(value) < crc32.Size || !bytes.HasPrefix(value, checksum(key, value[crc32.Size:])) {
		document.Err = damaged(document.Location, "the record does not match its checksum")
		return document
	}
	document.Body = bytes.Clone(value[crc32.Size:])
	return document
}

func encodeKey(key staging.Key) []byte { return []byte(string(key.Kind) + "/" + key.ID) }

// checksum covers the key too, since bbolt itself checks neither.
func checksum(key staging.Key, body []byte) []byte {
	return binary.BigEndian.AppendUint32(nil, crc32.Update(crc32.ChecksumIEEE(encodeKey(key)), crc32.IEEETable, body))
}
