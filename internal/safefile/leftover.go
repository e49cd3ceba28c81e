package safefile

import (
	"os"
	"path/filepath"
	"time"
)

const (
	// heartbeatEvery is how often a live run touches its temporary file.
	heartbeatEvery = 10 * time.Second
	// localSilence is enough missed heartbeats to believe a free lock on a local disk.
	localSilence = 6 * heartbeatEvery
	// longSilence outlasts clocks that disagree, and most jobs that are suspended.
	longSilence = 24 * time.Hour
)

// A lockState is what a try at a file's lock shows.
type lockState int

const (
	lockUnknown lockState = iota // locks fail here, or exclude nobody
	lockHeld
	lockFree
)

// isAbandoned reports whether the writer of a temporary file is dead.
//
// On the writer's machine its pid decides. Elsewhere a held lock shows life, but a
// free one shows nothing on a shared file system, where each machine may have locks
// of its own. There only a long silence does.
func isAbandoned(path string, by owner) bool {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	if by.machine == thisProcess().machine {
		return !isRunning(by.pid)
	}
	silence := time.Since(info.ModTime())
	// A file with no owner has no heartbeat either, so its lock is all there is to go by.
	hasOwner := by.machine != ""
	if hasOwner && silence < localSilence {
		return false
	}
	switch state := probeLock(path); {
	case state == lockHeld:
		return false
	case state == lockFree && isLocal(path):
		return true
	}
	return silence > longSilence
}

// Sweep removes the temporary files that dead runs left in a folder. It returns how
// many others there are for each target's name. A folder that cannot be read has none.
func Sweep(folder string) (live map[string]int) {
	return sweep(folder, func(string) bool { return true })
}

// SweepFor is Sweep for one target, and reports whether a live run seems to be writing it.
func SweepFor(target string) (isBusy bool) {
	isWanted := func(name string) bool { return name == stem(target) }
	return len(sweep(filepath.Dir(target), isWanted)) > 0
}

func sweep(folder string, isWanted func(stem string) bool) (live map[string]int) {
	live = map[string]int{}
	dir, err := os.Open(folder)
	if err != nil {
		return live
	}
	defer func() { _ = dir.Close() }()
	names, _ := dir.Readdirnames(0) // whatever was read can still be swept
	for _, name := range names {
		target, by, ok := parseTemporary(name)
		if !ok || !isWanted(target) {
			continue
		}
		path := filepath.Join(folder, name)
		if !isAbandoned(path, by) || os.Remove(path) != nil {
			live[target]++
		}
	}
	return live
}
