package boltstore

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"strconv"
	"syscall"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/filelock"
	"homeboy/ports"
)

const databaseMode = 0o600

// open does its own waiting, since bbolt's cannot be interrupted.
func open(ctx context.Context, path string, options *bbolt.Options) (db *bbolt.DB, err error) {
	options.Timeout = time.Nanosecond
	err = filelock.Wait(ctx, path, func() (bool, error) {
		db, err = bbolt.Open(path, databaseMode, options)
		if err == nil || errors.Is(err, bolterrors.ErrTimeout) {
			return err == nil, nil
		}
		if errno, fromSystem := errors.AsType[syscall.Errno](err); fromSystem {
			return false, &fs.PathError{Op: "open", Path: path, Err: errno}
		}
		return false, damaged(path, "it is not a sound database: %w", err)
	})
	return db, err
}

// createIfAbsent builds a new database under another name. A kill therefore
// never leaves an empty homeboy.db, and an empty one is known to be damage.
func createIfAbsent(path string) error {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var batch durable.Batch
	draft := path + ".new"
	if err := batch.Remove(draft); err != nil {
		return err
	}
	db, err := bbolt.Open(draft, databaseMode, nil)
	if err != nil {
		return err
	}
	err = db.Update(func(tx *bbolt.Tx) error {
		bucket, err := tx.CreateBucket([]byte(bucketName))
		if err != nil {
			return err
		}
		return bucket.Put([]byte(formatKey), []byte(strconv.Itoa(format)))
	})
	if err := errors.Join(err, db.Close()); err != nil {
		return err
	}
	if err := batch.Rename(draft, path); err != nil {
		return err
	}
	return batch.Flush()
}

// guard turns a panic or memory fault inside bbolt into an error. The pages
// have been checked by then, but a failing disk can still fault a mapped read.
func guard(path string, use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(path, "its pages are corrupt: %v", cause)
		}
	}()
	return use()
}

func damaged(location, format string, args ...any) error {
	return &ports.DamagedStoreError{Location: location, Err: fmt.Errorf(format, args...)}
}
