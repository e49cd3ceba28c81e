package main

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// verifyArguments are those of summa verify, told apart.
type verifyArguments struct {
	paths []string
	// word starts the definition: "sum", "process", a family, an id or a formula. It may be empty.
	word string
	axes []string
}

// fileName matches what is more likely a mistyped path than a formula: it ends in an
// extension, or starts or ends as only a path does.
var fileName = regexp.MustCompile(`^(?:[^=()^+]*\.\pL\w+|(?:\.{0,2}|~)/.*|[^=()^]*/)$`)

// splitVerifyArguments takes the first argument for a path, whatever it is. A name then
// starts the definition, even if such a path exists. Any other argument is a path if
// it exists, or if it looks like one.
func splitVerifyArguments(args []string) (typed verifyArguments, err error) {
	if len(args) == 0 {
		return typed, refusal.Errorf("name a file or a folder, as in 'summa verify powers.parquet'")
	}
	typed.paths = []string{args[0]}
	for _, arg := range args[1:] {
		_, statErr := os.Lstat(arg)
		isName := arg == "sum" || arg == "process" || catalog.IsName(arg)
		isRange := grid.LooksLikeRange(arg)
		switch {
		case typed.word != "" && (isRange || statErr != nil):
			typed.axes = append(typed.axes, arg)
		case isName && typed.word == "":
			typed.word = arg
		case statErr == nil || !isRange && fileName.MatchString(arg):
			typed.paths = append(typed.paths, arg)
		case isRange:
			typed.axes = append(typed.axes, arg)
		default:
			typed.word = arg
		}
	}
	return typed, nil
}

// withPath makes sure that an error says which of several paths it is about.
func withPath(path string, err error) error {
	if strings.Contains(err.Error(), filepath.Clean(path)) {
		return err
	}
	return errors.New(path + ": " + err.Error())
}
