//go:build !linux

package output

import "os"

func reserve(*os.File, int64, int64) {}

func writeTogether(*os.File, [][]byte) (written int) { return 0 }
