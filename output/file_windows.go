package output

import "golang.org/x/sys/windows"

// lock needs no lock: Windows will not remove a file that a process has open.
func lock(string, bool) (unlock func(), locked bool) { return func() {}, true }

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
