package main

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/summa/summa/table"
)

func TestVerifyArguments(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"cubes.txt": "1 1\n2 8\n", "b000578.txt": "1 1\n2 1\n",
		"stream": "1,2,3,4,5,6"} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for args, want := range map[string]string{
		"cubes.txt power n=3":                             "",
		"cubes.txt power n=3 x=1..3":                      "fault: is missing",
		"cubes.txt sum n=3 --first 1..x --upper x-1":      "",
		"cubes.txt process --blocks 3":                    "",
		"cubes.txt process --blocks 3 --input stream":     "",
		"cubes.txt process --blocks 3 --start 1":          "fault: the value 8 is wrong",
		"b000578.txt --mod 7 n=1..2":                      "",
		"b000578.txt":                                     "fault: line 2",
		"":                                                "refused: name a file",
		"absent.txt power n=3":                            "refused: absent.txt",
		"cubes.txt powr n=3":                              "refused: did you mean power",
		"cubes.txt sum":                                   "refused: --upper",
		"cubes.txt power n=3 --upper i":                   "refused: --upper applies only to a sum",
		"cubes.txt power n=3 --input stream":              "refused: --input applies only to a process",
		"cubes.txt process --blocks 3 --inverse --struck": "refused: --inverse",
	} {
		err := execute(t.Context(), strings.Fields("verify -q "+args))
		kind, detail, _ := strings.Cut(want, ": ")
		if (err == nil) != (want == "") || err != nil &&
			(errors.Is(err, table.ErrRefused) != (kind == "refused") || !strings.Contains(err.Error(), detail)) {
			t.Errorf("verify %s: got %v, want %q", args, err, want)
		}
	}
}
