//go:build unix

package output

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lock takes the lock on what is at path, which ends with the process. It
// fails if another holds it and wait is not set, or if there are no locks.
func lock(path string, wait bool) (unlock func(), locked bool) {
	// NFS locks only a file that is open for writing, which a folder cannot be.
	file, err := os.OpenFile(path, os.O_WRONLY|unix.O_NONBLOCK, 0)
	if err != nil {
		if file, err = os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK, 0); err != nil {
			return func() {}, false
		}
	}
	how := unix.LOCK_EX
	if !wait {
		how |= unix.LOCK_NB
	}
	for err = unix.EINTR; errors.Is(err, unix.EINTR); {
		err = unix.Flock(int(file.Fd()), how)
	}
	return func() { _ = file.Close() }, err == nil && isAt(file, path)
}

func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

// FreeSpace returns the bytes that may still be written under a folder.
func FreeSpace(folder string) (bytes float64, known bool) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	return float64(stat.Bavail) * float64(stat.Bsize), err == nil && stat.Blocks > 0
}
