package output

import (
	"os"

	"golang.org/x/sys/unix"
)

// reserve is a hint: if it fails, the writes that follow say why.
func reserve(file *os.File, offset, length int64) {
	if conn, err := file.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { _ = unix.Fallocate(int(fd), unix.FALLOC_FL_KEEP_SIZE, offset, length) })
	}
}

// writeTogether writes what it can of the pieces in one call, and returns how
// many bytes that was. If it fails, writing the rest says why.
func writeTogether(file *os.File, pieces [][]byte) (written int) {
	if conn, err := file.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { written, _ = unix.Writev(int(fd), pieces) })
	}
	return max(0, written)
}
