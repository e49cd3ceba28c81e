package safefile

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// Windows needs no locks: it will not remove a file that a process has open, even on
// another machine. Between the closing of a file and its renaming, the pid or the
// fresh heartbeat protects it.
func tryLock(*os.File)           {}
func probeLock(string) lockState { return lockFree }
func isLocal(string) bool        { return true }

// LockFolder does nothing, since Windows cannot lock a folder.
func LockFolder(string) (unlock func()) { return func() {} }

// isRunning errs towards true, as for another user's process.
func isRunning(pid int) bool {
	const stillActive = 259
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, uint32(pid))
	if err != nil {
		return !errors.Is(err, windows.ERROR_INVALID_PARAMETER)
	}
	defer func() { _ = windows.CloseHandle(process) }()
	var status uint32
	return windows.GetExitCodeProcess(process, &status) != nil || status == stillActive
}

// rename tries again for a moment while either file is open elsewhere, as it is when a
// virus scanner looks at the new one, or another run reads the record of the old.
func rename(from, to string) error {
	const longestPause = 512 * time.Millisecond
	for pause := time.Millisecond; ; pause *= 2 {
		err := os.Rename(from, to)
		isOpen := errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
		if !isOpen || pause > longestPause {
			return err
		}
		time.Sleep(pause)
	}
}

// syncFolder does nothing, since Windows cannot flush a folder.
func syncFolder(string) error { return nil }

// FreeSpace returns the bytes that may still be written under a folder.
func FreeSpace(folder string) (bytes float64, known bool) {
	name, err := windows.UTF16PtrFromString(folder)
	var free uint64
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &free, nil, nil)
	}
	return float64(free), err == nil
}
