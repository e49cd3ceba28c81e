package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/table"
)

// This file turns a description back into the command that writes it.

type flagList []string

// add leaves out a flag that is empty or has its default.
func (f *flagList) add(name, value, usual string) {
	if value != "" && value != usual {
		*f = append(*f, name, value)
	}
}

func (f *flagList) addIf(isSet bool, name string) {
	if isSet {
		*f = append(*f, name)
	}
}

func argumentsToWrite(path string, d table.Description) []string {
	subcommand, words, flags := definitionArguments(d.Definition)
	if d.InputSHA256 != "" {
		flags.add("--input", "-", "")
	}
	flags.add("--type", d.Type, "")
	if d.Format == "parquet" {
		flags.add("--compression", d.Compression, "zstd")
	}
	flags.add("--encoding", d.Encoding, "")
	flags.addIf(d.NoHeader, "--no-header")
	flags = append(flags, outputFlags(path, d)...)
	if slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, "-") }) {
		return slices.Concat([]string{subcommand}, flags, []string{"--"}, words)
	}
	return slices.Concat([]string{subcommand}, words, flags)
}

func definitionArguments(d table.Definition) (subcommand string, words []string, flags flagList) {
	words = slices.Clone(d.Axes)
	switch {
	case d.Sum != nil:
		subcommand = "sum"
		flags.add("--first", d.Sum.First, "0..x")
		flags.add("--lower", d.Sum.Lower, "0")
		flags.add("--upper", d.Sum.Upper, "")
		flags.add("--term", d.Sum.Term, "1")
	case d.Process != nil:
		subcommand = "process"
		flags.add("--blocks", d.Process.Blocks, "")
		flags.add("--start", d.Process.Start, "t")
		flags.addIf(d.Process.Struck, "--struck")
		flags.addIf(d.Process.Inverse, "--inverse")
	default:
		subcommand = "gen"
		words = slices.Insert(words, 0, cmp.Or(d.Family, d.Formula))
	}
	flags.add("--mod", strconv.FormatInt(d.Mod, 10), "0")
	flags.add("--with", strings.Join(d.With, ","), "")
	return subcommand, words, flags
}

// outputFlags say where the table goes. A part goes to its folder, and one that was
// saved under a name of its own goes to standard output, as it did before.
func outputFlags(path string, d table.Description) (flags flagList) {
	_, isInFolder := record.ParsePart(filepath.Base(path))
	isPart := d.Part > 0 && (isInFolder || d.Parts > 1)
	if isPart || d.Part == 0 {
		flags.add("--parts", strconv.Itoa(d.Parts), "")
	}
	if isPart {
		flags.add("--part", strconv.Itoa(d.Part), "")
	}
	switch {
	case isPart && isInFolder:
		path = filepath.Dir(path)
	case isPart:
		path = ""
	case path == "-":
		path = "./-"
	}
	implied := all.OfName(path)
	if implied == nil && (d.Part == 0 || isInFolder) {
		implied = all.ForFolders
	}
	if implied == nil || implied.Traits().Name != d.Format {
		flags.add("--format", d.Format, "")
	}
	flags.add("-o", path, "")
	return flags
}

// plainWord matches what no shell changes. In zsh a word may not start with '='.
var plainWord = regexp.MustCompile(`^[\w./+,:@-][\w./+,:@=-]*$`)

func quoteAll(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = quote(word)
	}
	return strings.Join(quoted, " ")
}

// quote returns a word as a POSIX shell takes it. Single quotes hold any character, but
// one that would act on a terminal is spelt in the form $'\033'.
func quote(word string) string {
	isControl := func(r rune) bool { return !unicode.IsGraphic(r) && r != '\n' && r != '\t' }
	switch {
	case plainWord.MatchString(word):
		return word
	case !strings.ContainsFunc(word, isControl):
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	var text strings.Builder
	for _, b := range []byte(word) {
		if b < ' ' || b > '~' || b == '\\' || b == '\'' {
			fmt.Fprintf(&text, `\%03o`, b)
		} else {
			text.WriteByte(b)
		}
	}
	return "$'" + text.String() + "'"
}
