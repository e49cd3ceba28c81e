package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
)

// A File gets its name only when it is committed. Until then it is a locked
// dot-file beside it. A device or a FIFO is written through instead.
type File struct {
	file      *os.File
	target    string
	temporary string // "" where the file is written through
	unlock    func()

	written, reserved, expected int64

	mutex sync.Mutex
	ended bool
}

// Create starts a file that is expected to reach about size bytes.
func Create(path string, size int64) (*File, error) {
	target, through, err := Resolve(path)
	if err != nil {
		return nil, err
	}
	if through {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return &File{file: file, target: path}, err
	}
	// Slots are tried in order, so that a killed run's file is found and cleared.
	for slot := 0; ; slot++ {
		temporary := temporaryName(target, slot)
		removeIfStale(temporary)
		file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return nil, &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
		}
		unlock, _ := lock(temporary, true)
		if !isAt(file, temporary) {
			// Another process took it for stale before it was locked.
			unlock()
			_ = file.Close()
			continue
		}
		if old, err := os.Stat(target); err == nil {
			// Not every file system has modes.
			_ = file.Chmod(old.Mode().Perm())
		}
		return &File{file: file, target: target, temporary: temporary, unlock: unlock, expected: size}, nil
	}
}

// Resolve follows symbolic links to the path that would be replaced, and says
// whether it must be written through instead.
func Resolve(path string) (target string, through bool, err error) {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return "", false, fmt.Errorf("%s is a folder; name a file, or add --parts", path)
	case err == nil && !info.Mode().IsRegular():
		return path, true, nil
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return "", false, err
	}
	for target = path; ; {
		folder, name := filepath.Split(target)
		if folder, err = filepath.EvalSymlinks(folder + "."); err != nil || name == "" {
			return "", false, fmt.Errorf("there is no folder to put %s in; create it first", path)
		}
		// These links stand for a file that is already open, such as /dev/stdout.
		if folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") {
			return path, true, nil
		}
		link, err := os.Readlink(filepath.Join(folder, name))
		if err != nil {
			return filepath.Join(folder, name), false, nil
		}
		if target = link; !filepath.IsAbs(link) {
			target = folder + string(filepath.Separator) + link
		}
	}
}

func temporaryName(target string, slot int) string {
	name := filepath.Base(target)
	name = strings.ToValidUTF8(name[:min(len(name), 200)], "")
	return filepath.Join(filepath.Dir(target), fmt.Sprintf(".%s.summa-%d.tmp", name, slot))
}

var temporaryForm = regexp.MustCompile(`^\..+\.summa-\d+\.tmp$`)

func isAt(file *os.File, path string) bool {
	opened, err := file.Stat()
	named, namedErr := os.Lstat(path)
	return err == nil && namedErr == nil && os.SameFile(opened, named)
}

// removeIfStale removes a temporary file that no live process holds.
func removeIfStale(path string) {
	unlock, locked := lock(path, false)
	defer unlock()
	if locked {
		_ = os.Remove(path)
	}
}

// ClearStale removes a folder's temporary files that no live process holds.
func ClearStale(folder string, entries []fs.DirEntry) {
	for _, entry := range entries {
		if temporaryForm.MatchString(entry.Name()) {
			removeIfStale(filepath.Join(folder, entry.Name()))
		}
	}
}

// Busy reports whether a live process seems to be writing a file.
func Busy(path string) bool {
	removeIfStale(temporaryName(path, 0))
	_, err := os.Lstat(temporaryName(path, 0))
	return err == nil
}

func (f *File) Write(data []byte) (int, error) {
	n, err := f.file.Write(data)
	f.written += int64(n)
	return n, f.named(err)
}

func (f *File) writePieces(pieces [][]byte) error {
	if f.temporary == "" {
		return writeEach(f, pieces)
	}
	// Writing into blocks that are already reserved takes a third less time.
	const step = 64 << 20
	if f.written+step/4 > f.reserved && f.expected-f.reserved > 1<<20 {
		length := min(step, f.expected-f.reserved)
		reserve(f.file, f.reserved, length)
		f.reserved += length
	}
	done := writeTogether(f.file, pieces)
	for f.written += int64(done); len(pieces) > 0 && done >= len(pieces[0]); pieces = pieces[1:] {
		done -= len(pieces[0])
	}
	if len(pieces) > 0 {
		pieces[0] = pieces[0][done:]
	}
	return writeEach(f, pieces)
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
	if sync && err == nil && f.temporary != "" {
		err = f.file.Sync()
	}
	return f.named(errors.Join(err, f.file.Close()))
}

// Commit gives a flushed file its name, unless it was discarded. With sync it
// waits until the name is on the device too.
func (f *File) Commit(sync bool) error {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.ended {
		return fs.ErrClosed
	}
	if f.temporary != "" {
		if err := os.Rename(f.temporary, f.target); err != nil {
			return err
		}
		f.unlock()
	}
	if f.ended = true; sync && f.temporary != "" {
		return syncFolder(filepath.Dir(f.target))
	}
	return nil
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
	if f.temporary != "" {
		_ = os.Remove(f.temporary)
		f.unlock()
	}
}

// LockFolder waits until no other process has locked a folder. Where the file
// system has no locks, it returns at once.
func LockFolder(folder string) (unlock func()) {
	unlock, _ = lock(folder, true)
	return unlock
}
