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

	"github.com/gofrs/flock"
	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/filelock"
	"homeboy/ports"
)

const databaseMode = 0o600

// tryOpen returns nil if another process has the database. It does not wait,
// since bbolt's waiting is not fair and cannot be interrupted.
func tryOpen(path string, writable bool) (*bbolt.DB, error) {
	db, err := bbolt.Open(path, databaseMode, &bbolt.Options{ReadOnly: !writable, Timeout: time.Nanosecond})
	if err == nil {
		return db, nil
	}
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, nil
	}
	if errno, fromSystem := errors.AsType[syscall.Errno](err); fromSystem {
		return nil, &fs.PathError{Op: "open", Path: path, Err: errno}
	}
	return nil, damaged(path, "it is not a sound database: %w", err)
}

// openToRead waits its turn for the database.
func openToRead(ctx context.Context, path string) (db *bbolt.DB, err error) {
	err = filelock.Wait(ctx, path, filelock.Shared, func() (bool, error) {
		db, err = tryOpen(path, false)
		return db != nil, err
	})
	return db, err
}

// openToWrite waits its turn for the database, and creates or checks it. bbolt's
// own lock comes too late to cover that, so writers take another first. One turn
// serves for both: a writer that held one while it queued for the other would make
// the queue seem to move behind a stuck reader.
func openToWrite(ctx context.Context, path string) (db *bbolt.DB, file *pageFile, unlock func(), err error) {
	writers := flock.New(path + ".lock")
	unlock = func() { _ = writers.Unlock() }
	err = filelock.Wait(ctx, path, filelock.Exclusive, func() (bool, error) {
		if locked, err := writers.TryLock(); !locked {
			return false, err
		}
		if file, err = openChecked(path); err == nil {
			if db, err = tryOpen(path, true); db != nil {
				return true, nil
			}
			file.close()
		}
		unlock()
		return false, err
	})
	return db, file, unlock, err
}

func openChecked(path string) (*pageFile, error) {
	if err := createIfAbsent(path); err != nil {
		return nil, err
	}
	file, err := openPages(path)
	if err != nil {
		return nil, err
	}
	if err := file.checkAll(); err != nil {
		file.close()
		return nil, err
	}
	return file, nil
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
