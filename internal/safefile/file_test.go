package safefile

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func flushed(t *testing.T, path, content string) *File {
	t.Helper()
	file, err := Create(path, 2<<20)
	must(t, err)
	t.Cleanup(file.Discard)
	must(t, file.WritePieces([][]byte{[]byte(content[:1]), []byte(content[1:])}))
	must(t, file.Flush(true))
	return file
}

func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Dir(path))
	if got, err := os.ReadFile(path); err != nil || string(got) != content || len(entries) != 1 {
		t.Errorf("got %q, %v, among %v; want only %q", got, err, entries, content)
	}
}

func TestARunPublishesOnlyItsOwnBytes(t *testing.T) {
	path := filepath.Join(t.TempDir(), strings.Repeat("é", 120))
	first := flushed(t, path, "first")
	must(t, os.Remove(first.temporary))
	second := flushed(t, path, "second")
	if err := first.Commit(false); err == nil {
		t.Error("a file that was removed was published")
	}
	// A flushed file is closed and has no lock, but its run is live.
	if !SweepFor(path) {
		t.Error("a live run's file was not seen")
	}
	must(t, second.Commit(true))
	wantOnly(t, path, "second")
}

func TestCommitNewReplacesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t")
	first, second := flushed(t, path, "first"), flushed(t, path, "second")
	must(t, first.CommitNew(false))
	if err := second.CommitNew(false); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	second.Discard()
	if second.Commit(false) == nil {
		t.Error("a discarded file was published")
	}
	wantOnly(t, path, "first")
}

func TestOnlyTheFilesOfDeadRunsAreSwept(t *testing.T) {
	folder := t.TempDir()
	if !isLocal(folder) {
		t.Skip("the temporary folder is on a shared file system")
	}
	target := filepath.Join(folder, "t.csv")
	dead := owner{thisProcess().machine, math.MaxInt32 - 3}
	elsewhere := owner{"0123456789ab", dead.pid}
	firstRelease := filepath.Join(folder, ".t.csv.summa-0.tmp")
	for _, c := range []struct {
		name, path        string
		silence           time.Duration
		isHeld, isCleared bool
	}{
		{name: "live and suspended", path: temporaryName(target, thisProcess()), silence: 2 * longSilence},
		{name: "dead", path: temporaryName(target, dead), isCleared: true},
		{name: "elsewhere", path: temporaryName(target, elsewhere), silence: heartbeatEvery},
		{name: "elsewhere and held", path: temporaryName(target, elsewhere), silence: 2 * longSilence, isHeld: true},
		{name: "before a reboot", path: temporaryName(target, elsewhere), silence: 2 * localSilence, isCleared: true},
		{name: "the first release's, live", path: firstRelease, isHeld: true},
		{name: "the first release's, dead", path: firstRelease, isCleared: true},
		{name: "another program's", path: filepath.Join(folder, ".t.csv.tmp"), silence: 2 * longSilence},
	} {
		file, err := os.Create(c.path)
		must(t, err)
		if c.isHeld {
			tryLock(file)
		} else {
			must(t, file.Close())
		}
		then := time.Now().Add(-c.silence)
		must(t, os.Chtimes(c.path, then, then))
		Sweep(folder)
		if _, err := os.Stat(c.path); (err != nil) != c.isCleared {
			t.Errorf("%s: got %v", c.name, err)
		}
		_ = file.Close()
		_ = os.Remove(c.path)
	}
}

func TestTheHeartbeatTouchesTheFile(t *testing.T) {
	file := flushed(t, filepath.Join(t.TempDir(), "t"), "text")
	then := time.Now().Add(-longSilence)
	must(t, os.Chtimes(file.temporary, then, then))
	file.beat()
	info, err := os.Stat(file.temporary)
	must(t, err)
	if !info.ModTime().After(then.Add(time.Hour)) {
		t.Errorf("it was last touched at %v", info.ModTime())
	}
}

func TestFoldersThatDoNotExistYet(t *testing.T) {
	parent := t.TempDir()
	path := filepath.Join(parent, "a", "b")
	if free, known := FreeSpace(NearestFolder(path)); NearestFolder(path) != parent || !known || free <= 0 {
		t.Errorf("%s has %v bytes free", NearestFolder(path), free)
	}
	must(t, MakeFolder(path, true))
	if NearestFolder(path) != path {
		t.Error("the folder was not made")
	}
}
