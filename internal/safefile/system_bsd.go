//go:build unix && !linux

package safefile

import "golang.org/x/sys/unix"

func isZombie(int) bool { return false }

// isLocal reports whether a path is on a file system that only this machine mounts.
func isLocal(path string) bool {
	var stat unix.Statfs_t
	return unix.Statfs(path, &stat) == nil && stat.Flags&unix.MNT_LOCAL != 0
}

// blockSize returns the unit of the counts of blocks.
func blockSize(stat *unix.Statfs_t) float64 { return float64(stat.Bsize) }
