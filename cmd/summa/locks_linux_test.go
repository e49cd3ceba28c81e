package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// brokenLocks make flock behave as on some shared file systems: it excludes nobody, or fails.
var brokenLocks = []string{"flock:retval=0", "flock:error=ENOLCK", "flock:error=ENOSYS"}

// traced returns a command that runs summa under strace, in a process group of its own.
func traced(t *testing.T, straceArgs, args string) *exec.Cmd {
	needProcesses(t)
	if err := exec.Command("strace", "-o", os.DevNull, "true").Run(); err != nil {
		t.Skipf("strace does not work here: %v", err)
	}
	command := exec.CommandContext(t.Context(), "strace", strings.Fields("-f "+straceArgs+" summa "+args)...)
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	return command
}

func injected(t *testing.T, fault, args string) *exec.Cmd {
	call, _, _ := strings.Cut(fault, ":")
	return traced(t, "-o /dev/null -e trace="+call+" -e inject="+fault, args)
}

func mustSucceed(t *testing.T, command *exec.Cmd) {
	t.Helper()
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, out)
	}
}

func TestRunsShareAFolderWithoutLocks(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, fault := range brokenLocks {
		for format, files := range map[string]int{"parquet": 12, "csv": 24} {
			var commands []*exec.Cmd
			for range 3 {
				command := injected(t, fault, "gen power n=9 x=1..2e5 -q --parts 12 -o parts --format "+format)
				command.Stderr = os.Stderr
				if err := command.Start(); err != nil {
					t.Fatal(err)
				}
				commands = append(commands, command)
			}
			for _, command := range commands {
				if err := command.Wait(); err != nil {
					t.Errorf("%s, %s: %v", fault, format, err)
				}
			}
			if got := count("parts/*"); got != files {
				t.Errorf("%s, %s: the folder has %d files", fault, format, got)
			}
			mustSucceed(t, exec.Command("sh", "-c", "summa verify -q parts && rm -r parts"))
		}
	}
}

func TestWithoutLocksALiveFileStaysAndADeadOneGoes(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, fault := range brokenLocks {
		quick := func() { mustSucceed(t, injected(t, fault, "gen catalan n=5 -o t.csv")) }
		quick()
		slow := start(t, "gen -o t.csv power n=11 x=9 --scheme naive")
		for count(".t.csv*") == 0 {
			time.Sleep(time.Millisecond)
		}
		// Only its lock could show whether a run of the first release is live.
		if err := os.WriteFile(".t.csv.summa-0.tmp", nil, 0o600); err != nil {
			t.Fatal(err)
		}
		quick()
		if count(".t.csv*") != 2 {
			t.Errorf("%s: a file that may be live was removed", fault)
		}
		_ = slow.Process.Kill()
		_ = slow.Wait()
		longAgo := time.Now().AddDate(0, 0, -2)
		if err := os.Chtimes(".t.csv.summa-0.tmp", longAgo, longAgo); err != nil {
			t.Fatal(err)
		}
		quick()
		if count(".t.csv*") != 0 {
			t.Errorf("%s: the file of a dead run was left", fault)
		}
	}
}

func TestPartsAreNamedWhereThereAreNoHardLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	mustSucceed(t, injected(t, "linkat:error=EPERM", "gen catalan n=0..9 --parts 2 --format csv -o parts"))
	mustSucceed(t, exec.Command("summa", "verify", "parts"))
}

func TestSyncFlushesNewParents(t *testing.T) {
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	out, err := traced(t, "-y -e trace=fsync", "gen catalan n=0..9 --parts 1 --sync -o a/b").CombinedOutput()
	for _, flushed := range []string{folder, folder + "/a", folder + "/a/b"} {
		if err != nil || !strings.Contains(string(out), "<"+flushed+">") {
			t.Errorf("%s was not flushed: %v\n%s", flushed, err, out)
		}
	}
	// Only the flush of the folder itself fails.
	failing := "-o /dev/null -P " + folder + " -e trace=fsync -e inject=fsync:error=ENOSPC"
	out, err = traced(t, failing, "gen catalan n=5 --sync -o t.csv").CombinedOutput()
	message := string(out)
	isTruthful := strings.Contains(message, "in place") && !strings.Contains(message, "nothing was replaced")
	if exitStatus(err) != 1 || !isTruthful {
		t.Errorf("got %v: %s", err, message)
	}
}
