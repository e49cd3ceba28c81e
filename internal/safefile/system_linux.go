package safefile

import (
	"bytes"
	"cmp"
	"fmt"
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
	const maxPieces = 1024 // IOV_MAX
	pieces = pieces[:min(len(pieces), maxPieces)]
	if conn, err := file.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { written, _ = unix.Writev(int(fd), pieces) })
	}
	return max(0, written)
}

// pidScope tells apart the boots and the containers of a host. If it cannot, it is
// this process's alone, so that no other trusts its pid.
func pidScope() string {
	boot, bootErr := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, namespaceErr := os.Readlink("/proc/self/ns/pid")
	if bootErr != nil || namespaceErr != nil {
		return temporaryName("", owner{})
	}
	return string(boot) + namespace
}

// isZombie reports whether a process has died, and only waits for its parent to notice.
func isZombie(pid int) bool {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	// The first thread can be a zombie while others still run.
	hasOneThread := bytes.Contains(status, []byte("\nThreads:\t1\n"))
	return err == nil && hasOneThread && bytes.Contains(status, []byte("\nState:\tZ"))
}

// isLocal reports whether a path is on a file system that only this machine mounts.
func isLocal(path string) bool {
	const zfsMagic = 0x2fc12fc1
	var stat unix.Statfs_t
	if unix.Statfs(path, &stat) != nil {
		return false
	}
	switch uint32(stat.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC, zfsMagic,
		unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC, unix.MSDOS_SUPER_MAGIC, unix.EXFAT_SUPER_MAGIC:
		return true
	}
	return false
}

// blockSize returns the unit of the counts of blocks. Bsize is only the best size for a write.
func blockSize(stat *unix.Statfs_t) float64 { return float64(cmp.Or(stat.Frsize, stat.Bsize)) }
