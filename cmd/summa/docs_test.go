//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/summa/summa/internal/catalog"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("../..", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func shell(t *testing.T, folder, script string, environment ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	command := exec.Command("bash", "-c", script)
	command.Dir, command.Stdout, command.Stderr = folder, &stdout, &stderr
	command.Env = append(append(os.Environ(), "COLUMNS=100"), environment...)
	if err := command.Run(); err != nil {
		// A page may show a failure, if it shows the message.
		return stdout.String() + stderr.String() + "\x00"
	}
	return stdout.String()
}

var (
	fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	// A function that a page defines is known to all of its commands.
	shellFunction = regexp.MustCompile(`(?m)\b\w+\(\) \{ .*; \}$`)
	slurmArray    = regexp.MustCompile(`--array=1-(\d+)`)
)

// TestDocs runs every command in the docs, or checks that CI does. Blocks of
// Python and Go are run by scripts/notebook and scripts/check-release.
func TestDocs(t *testing.T) {
	needProcesses(t)
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md", "../../BENCHMARKS.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			functions := strings.Join(shellFunction.FindAllString(readFile(t, strings.TrimPrefix(page, "../../")), -1), "\n")
			for _, block := range fence.FindAllStringSubmatch(readFile(t, strings.TrimPrefix(page, "../../")), -1) {
				switch language, body := block[1], block[2]; language {
				case "console":
					runTranscript(t, folder, functions, body)
				case "slurm":
					tasks, _ := strconv.Atoi(slurmArray.FindStringSubmatch(body)[1])
					for task := range tasks {
						if out := shell(t, folder, body, "SLURM_ARRAY_TASK_ID="+strconv.Itoa(task+1)); out != "" {
							t.Errorf("task %d: %s", task+1, out)
						}
					}
				case "sh":
					ci := readFile(t, ".ci/run") + readFile(t, "scripts/check-release")
					for line := range strings.Lines(body) {
						if command, _, _ := strings.Cut(line, "#"); !strings.Contains(ci, strings.TrimSpace(command)) {
							t.Errorf("CI does not run %s", line)
						}
					}
				case "text", "json", "python", "go":
				default:
					t.Errorf("nothing runs a block marked %q", language)
				}
			}
		})
	}
}

// runTranscript runs each "$ command", and compares the output where it is shown.
func runTranscript(t *testing.T, folder, functions, transcript string) {
	for _, exchange := range strings.Split("\n"+transcript, "\n$ ")[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		got, failed := strings.CutSuffix(shell(t, folder, functions+"\n"+command), "\x00")
		if want = strings.TrimSpace(want); (failed || want != "") && strings.TrimSpace(got) != want || failed && want == "" {
			t.Errorf("$ %s\n%.2000s\nwant:\n%s", command, got, want)
		}
	}
}

func TestEveryFamilyIsDocumented(t *testing.T) {
	page := readFile(t, "docs/families.md")
	for _, family := range catalog.Families() {
		if !family.OEIS && !strings.Contains(page, "`"+family.Name+"`") {
			t.Errorf("docs/families.md lacks %s", family.Name)
		}
	}
}
