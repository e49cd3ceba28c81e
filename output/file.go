package output

import (
	"io/fs"

	"github.com/summa/summa/internal/safefile"
)

// A File gets its name only when it is committed. Until then it is a dot-file
// beside it. A device or a FIFO is written through instead.
//
// Deprecated: Use table.WriteFile.
type File struct{ file *safefile.File }

// Create starts a file that is expected to reach about size bytes.
//
// Deprecated: Use table.WriteFile.
func Create(path string, size int64) (*File, error) {
	if target, through, err := safefile.Resolve(path); err == nil && !through {
		safefile.SweepFor(target)
	}
	file, err := safefile.Create(path, size)
	if err != nil {
		return nil, err
	}
	return &File{file}, nil
}

func (f *File) Write(data []byte) (int, error) { return f.file.Write(data) }

// Flush ends the writing, and with sync waits for the device.
func (f *File) Flush(sync bool) (err error) { return f.file.Flush(sync) }

// Commit gives a flushed file its name, unless it was discarded. With sync it
// waits until the name is on the device too.
func (f *File) Commit(sync bool) error { return f.file.Commit(sync) }

// Discard removes a file that was not committed. Any goroutine may call it.
func (f *File) Discard() { f.file.Discard() }

// Resolve follows symbolic links to the path that would be replaced, and says
// whether it must be written through instead.
//
// Deprecated: table.WriteFile does this itself.
func Resolve(path string) (target string, through bool, err error) { return safefile.Resolve(path) }

// ClearStale removes a folder's temporary files that dead runs left. It lists the
// folder itself, so it has no use for the entries.
//
// Deprecated: table.WriteFile does this itself.
func ClearStale(folder string, _ []fs.DirEntry) { safefile.Sweep(folder) }

// Busy reports whether a live process seems to be writing a file.
//
// Deprecated: table.WriteFile leaves such a part until last.
func Busy(path string) bool { return safefile.SweepFor(path) }

// LockFolder waits until no other process has locked a folder. Where the file
// system has no locks, it returns at once.
//
// Deprecated: table.WriteFile is safe without it.
func LockFolder(folder string) (unlock func()) { return safefile.LockFolder(folder) }

// FreeSpace returns the bytes that may still be written under a folder.
//
// Deprecated: table.WriteFile checks the free space itself.
func FreeSpace(folder string) (bytes float64, known bool) { return safefile.FreeSpace(folder) }
