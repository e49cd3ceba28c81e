//go:build !linux

package safefile

import "os"

func reserve(*os.File, int64, int64) {}

func writeTogether(*os.File, [][]byte) (written int) { return 0 }

// pidScope is empty, since here a host has one set of pids.
func pidScope() string { return "" }
