//go:build unix

package main

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func start(t *testing.T, args string) *exec.Cmd {
	t.Helper()
	command := exec.CommandContext(t.Context(), "summa", strings.Fields(args)...)
	command.Stderr = os.Stderr
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	return command
}

func count(pattern string) int {
	names, _ := filepath.Glob(pattern)
	return len(names)
}

func TestSignalLeavesTheOldFile(t *testing.T) {
	needProcesses(t)
	t.Chdir(t.TempDir())
	if err := os.WriteFile("t.parquet", []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	for signal, table := range map[syscall.Signal]string{
		syscall.SIGINT:  "power n=11 x=9 --scheme naive",
		syscall.SIGTERM: "factorial n=1.5e6..1500020",
	} {
		command := start(t, "gen -o t.parquet "+table)
		for count(".t.parquet*") == 0 {
			time.Sleep(time.Millisecond)
		}
		_ = command.Process.Signal(signal)
		status := exitStatus(command.Wait())
		content, _ := os.ReadFile("t.parquet")
		if status != 128+int(signal) || string(content) != "old" || count("*") != 1 {
			t.Errorf("%v: status %d, %d files, and t.parquet holds %.9q", signal, status, count("*"), content)
		}
	}
}

func TestKilledProcessesResumeToTheSameBytes(t *testing.T) {
	needProcesses(t)
	t.Chdir(t.TempDir())
	r := rand.New(rand.NewPCG(16, 17))
	for _, table := range []string{
		"gen power n=9 x=1..3e5", "gen catalan n=0..6000 --format bfile",
		"sum n=0..20 x=0..2000 --upper i+1 --format csv", "process m=1..2e5 --blocks 5 --scheme passes",
	} {
		table += " -q --parts 24 -o "
		if err := start(t, table+"whole").Wait(); err != nil {
			t.Fatal(err)
		}
		// Each pair of processes is killed at some moment after one more part is done.
		for range 4 {
			before := count("killed/part-*")
			commands := []*exec.Cmd{start(t, table+"killed"), start(t, table+"killed")}
			for before < 24 && count("killed/part-*") == before {
				time.Sleep(100 * time.Microsecond)
			}
			for _, command := range commands {
				time.Sleep(time.Duration(r.IntN(2000)) * time.Microsecond)
				_ = command.Process.Kill()
				_ = command.Wait()
			}
		}
		last := []*exec.Cmd{start(t, table+"killed"), start(t, table+"killed"), start(t, table+"killed")}
		for _, command := range last {
			if err := command.Wait(); err != nil {
				t.Fatal(err)
			}
		}
		const compare = "diff -rq whole killed && summa verify -q killed && rm -r whole killed"
		if out, err := exec.Command("sh", "-c", compare).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", table, err, out)
		}
	}
}
