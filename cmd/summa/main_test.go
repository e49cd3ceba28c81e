package main

import (
	"errors"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on the PATH as summa.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"summa": main}) }

// needProcesses skips a test that starts summa, which an emulator cannot do.
func needProcesses(t *testing.T) {
	if testing.Short() {
		t.Skip("starts processes")
	}
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func TestScripts(t *testing.T) {
	needProcesses(t)
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// status N PATTERN ARGS... wants that exit status and that message, on
		// at most three lines, and no output.
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			status, message := exitStatus(ts.Exec("summa", args[2:]...)), ts.ReadFile("stderr")
			if strconv.Itoa(status) != args[0] || !regexp.MustCompile(args[1]).MatchString(message) || strings.Count(message, "\n") > 3 {
				ts.Fatalf("status %d", status)
			}
			if args[0] == "2" && ts.ReadFile("stdout") != "" {
				ts.Fatalf("a refusal wrote output")
			}
		},
	}})
}
