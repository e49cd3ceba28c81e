package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Resolve follows symbolic links to the path that would be replaced, and says
// whether it must be written through instead.
func Resolve(path string) (target string, through bool, err error) {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return "", false, fmt.Errorf("%s is a folder; name a file, or add --parts", path)
	case err == nil && !info.Mode().IsRegular():
		return path, true, nil
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return "", false, err
	}
	// The last link may dangle, so it is followed by hand.
	for target = path; ; {
		folder, name := filepath.Split(target)
		folder, err = filepath.EvalSymlinks(folder + ".")
		if err != nil || name == "" {
			return "", false, fmt.Errorf("there is no folder to put %s in; create it first", path)
		}
		// These links stand for a file that is already open, such as /dev/stdout.
		if folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") {
			return path, true, nil
		}
		target, err = os.Readlink(filepath.Join(folder, name))
		if err != nil {
			return filepath.Join(folder, name), false, nil
		}
		if !filepath.IsAbs(target) {
			target = folder + string(filepath.Separator) + target
		}
	}
}

// NearestFolder returns a path if it exists, and otherwise its nearest parent that does.
func NearestFolder(path string) string {
	for path = filepath.Clean(path); path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return path
}

// MakeFolder makes a folder and any parents that it lacks. With sync it waits until
// the name of each is on the device.
func MakeFolder(path string, sync bool) error {
	if err := os.MkdirAll(path, 0o777); err != nil || !sync {
		return err
	}
	// Another run may have just made some of them, so every parent is flushed.
	path, err := filepath.Abs(path)
	for err == nil && path != filepath.Dir(path) {
		path = filepath.Dir(path)
		err = syncFolder(path)
		if errors.Is(err, fs.ErrPermission) {
			return nil // a folder that cannot be read was not made by this user's run
		}
	}
	return err
}
