//go:build unix

package safefile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func flock(file *os.File, how int) error {
	for {
		if err := unix.Flock(int(file.Fd()), how); !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}

// tryLock takes a file's lock if it can, until the file is closed.
func tryLock(file *os.File) { _ = flock(file, unix.LOCK_EX|unix.LOCK_NB) }

// probeLock calls a lock free only if it can take it, and a second try then fails.
func probeLock(path string) lockState {
	var results [2]error
	for i := range results {
		// NFS gives an exclusive lock only on a file that is open for writing.
		file, err := os.OpenFile(path, os.O_WRONLY|unix.O_NONBLOCK, 0)
		if err != nil {
			file, err = os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK, 0)
		}
		if err != nil {
			return lockUnknown
		}
		defer func() { _ = file.Close() }()
		results[i] = flock(file, unix.LOCK_EX|unix.LOCK_NB)
	}
	switch {
	case errors.Is(results[0], unix.EWOULDBLOCK):
		return lockHeld
	case results[0] == nil && errors.Is(results[1], unix.EWOULDBLOCK):
		return lockFree
	}
	return lockUnknown
}

// LockFolder waits until no other process has locked a folder. It is a courtesy, on
// which nothing may rely: where locks fail or stay on one machine, it does not wait.
func LockFolder(folder string) (unlock func()) {
	dir, err := os.OpenFile(folder, os.O_RDONLY|unix.O_NONBLOCK, 0)
	if err != nil {
		return func() {}
	}
	_ = flock(dir, unix.LOCK_EX)
	return func() { _ = dir.Close() }
}

// isRunning errs towards true, as for another user's process.
func isRunning(pid int) bool {
	return !errors.Is(unix.Kill(pid, 0), unix.ESRCH) && !isZombie(pid)
}

func rename(from, to string) error { return os.Rename(from, to) }

func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	err = folder.Sync()
	if errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		err = nil // this file system, such as SMB, has no folders to flush
	}
	return errors.Join(err, folder.Close())
}

// FreeSpace returns the bytes that may still be written under a folder.
func FreeSpace(folder string) (bytes float64, known bool) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	return float64(stat.Bavail) * blockSize(&stat), err == nil && stat.Blocks > 0
}
