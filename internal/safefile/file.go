// Package safefile makes files that are whole or absent, on any file system.
//
// A File is written under a temporary name beside its target, and renamed when it is
// complete. That name is random, and no other run ever creates it. So a run can
// publish only the bytes that it wrote, whether or not locks work between the machines
// that share the folder.
//
// A run that is killed leaves its temporary file behind. Others clear it only on
// evidence that its writer is dead; leftover.go has the rules.
package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// A File gets its name only when it is committed. A device or a FIFO is written
// through instead.
type File struct {
	file      *os.File
	target    string
	temporary string // "" where the file is written through

	written, reserved, expected int64

	mutex     sync.Mutex
	heartbeat *time.Timer
	ended     bool
}

// Create starts a file that is expected to reach about size bytes.
func Create(path string, size int64) (*File, error) {
	target, through, err := Resolve(path)
	if err != nil {
		return nil, err
	}
	if through {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, err
		}
		return &File{file: file, target: path}, nil
	}
	temporary := temporaryName(target, thisProcess())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
	}
	// The lock is only one more sign of life. It is taken on the descriptor that
	// writes, since on SMB it would block any other.
	tryLock(file)
	if old, err := os.Stat(target); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	f := &File{file: file, target: target, temporary: temporary, expected: size}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.heartbeat = time.AfterFunc(heartbeatEvery, f.beat)
	return f, nil
}

// beat touches the file, so that other machines see that it is live while no row is ready.
func (f *File) beat() {
	now := time.Now()
	_ = os.Chtimes(f.temporary, now, now) // at worst, the file looks older
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if !f.ended {
		f.heartbeat.Reset(heartbeatEvery)
	}
}

// IsHidden reports whether the file has a temporary name, and is not written through.
func (f *File) IsHidden() bool { return f.temporary != "" }

// Len returns the bytes that have been written.
func (f *File) Len() int64 { return f.written }

func (f *File) Write(data []byte) (int, error) {
	n, err := f.file.Write(data)
	f.written += int64(n)
	return n, f.named(err)
}

// WritePieces writes the pieces to a hidden file, in one call where it can.
func (f *File) WritePieces(pieces [][]byte) error {
	f.reserveAhead()
	done := writeTogether(f.file, pieces)
	f.written += int64(done)
	for _, piece := range pieces {
		if done < len(piece) {
			if _, err := f.Write(piece[done:]); err != nil {
				return err
			}
		}
		done = max(0, done-len(piece))
	}
	return nil
}

// reserveAhead keeps some blocks reserved past the end, since writing into those
// takes a third less time.
func (f *File) reserveAhead() {
	const step, leastWorthwhile = 64 << 20, 1 << 20
	if f.written+step/4 > f.reserved && f.expected-f.reserved > leastWorthwhile {
		length := min(step, f.expected-f.reserved)
		reserve(f.file, f.reserved, length)
		f.reserved += length
	}
}

// named makes an error speak of the file's own name.
func (f *File) named(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: pathErr.Op, Path: f.target, Err: pathErr.Err}
	}
	return err
}

// Flush ends the writing, and with sync waits for the device.
func (f *File) Flush(sync bool) (err error) {
	if f.reserved > f.written {
		err = f.file.Truncate(f.written)
	}
	if sync && err == nil && f.IsHidden() {
		err = f.file.Sync()
	}
	return f.named(errors.Join(err, f.file.Close()))
}

// Commit gives a flushed file its name, unless it was discarded. With sync it
// waits until the name is on the device too.
func (f *File) Commit(sync bool) error { return f.commit(rename, sync) }

// CommitNew is Commit for a name that is free. If it is taken, the error matches
// fs.ErrExist, and the file may still be committed or discarded.
func (f *File) CommitNew(sync bool) error { return f.commit(renameToNew, sync) }

func (f *File) commit(move func(from, to string) error, sync bool) error {
	if err := f.publish(move); err != nil || !sync || !f.IsHidden() {
		return err
	}
	if err := syncFolder(filepath.Dir(f.target)); err != nil {
		// The cause is not wrapped, since callers take a full disk to mean that the old file stands.
		return fmt.Errorf("%s is written and in place, but may not survive a power cut: %s", f.target, err.Error())
	}
	return nil
}

func (f *File) publish(move func(from, to string) error) error {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.ended {
		return fs.ErrClosed
	}
	if f.IsHidden() {
		err := move(f.temporary, f.target)
		if errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s was not written, since something removed its temporary file; run it again", f.target)
		}
		if err != nil {
			return err
		}
		f.heartbeat.Stop()
	}
	f.ended = true
	return nil
}

// renameToNew renames a file unless the new name is taken. A hard link decides that
// at the server. Where there are no hard links, only a look beforehand does.
func renameToNew(from, to string) error {
	err := os.Link(from, to)
	if err == nil {
		_ = os.Remove(from) // if this fails, the name is a leftover like any other
		return nil
	}
	if _, statErr := os.Lstat(to); statErr == nil || errors.Is(err, fs.ErrExist) {
		return &fs.PathError{Op: "create", Path: to, Err: fs.ErrExist}
	}
	return rename(from, to)
}

// Discard removes a file that was not committed. Any goroutine may call it.
func (f *File) Discard() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.ended {
		return
	}
	f.ended = true
	_ = f.file.Close()
	if f.IsHidden() {
		f.heartbeat.Stop()
		_ = os.Remove(f.temporary)
	}
}
