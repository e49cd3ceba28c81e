package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/table"
)

// An inspection is what summa inspect shows.
type inspection struct {
	Path string `json:"path"`
	table.Description
	// Command writes the path again, in a POSIX shell. Arguments is the same for a
	// program that uses no shell, without the word summa.
	Command   string   `json:"command"`
	Arguments []string `json:"arguments"`
}

func newInspectCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "inspect PATH",
		Short: "Show which table a file or folder holds, and the command that writes it",
		Long: `Show what a Parquet or Arrow file, a folder of parts or one part records: its
definition, rows, type, size and parts, and the command that writes it again.
No row is read; 'summa verify' checks them.`,
		Example: "  summa inspect powers.parquet\n  summa inspect powers --json",
		Args:    atMost(1),
	}
	asJSON := command.Flags().Bool("json", false, "print one line of JSON")
	command.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return refusal.Errorf("name a file or a folder, as in 'summa inspect powers.parquet'")
		}
		description, err := table.Inspect(command.Context(), args[0])
		if err != nil {
			return err
		}
		found := inspection{Path: args[0], Description: description}
		found.Arguments = argumentsToWrite(found.Path, description)
		found.Command = "summa " + quoteAll(found.Arguments)
		if *asJSON {
			return printJSON(found)
		}
		_, err = os.Stdout.WriteString(found.text())
		return err
	}
	return command
}

// text quotes whatever came from the record, which keeps control codes off the terminal.
func (in inspection) text() string {
	var text strings.Builder
	line := func(name, value string) {
		if value != "" {
			fmt.Fprintf(&text, "%-12s%s\n", name, value)
		}
	}
	subcommand, words, flags := definitionArguments(in.Definition)
	if subcommand != "gen" {
		words = append([]string{subcommand}, words...)
	}
	line("definition", quoteAll(append(words, flags...)))
	if in.InputSHA256 != "" {
		line("input", "the stream with the SHA-256 "+quote(in.InputSHA256)+"; give it on standard input, one entry a line")
	}
	rows := humanize.Comma(in.Rows)
	if in.Rows != in.TableRows {
		rows += " of " + humanize.Comma(in.TableRows)
	}
	line("rows", rows)
	line("format", in.formatText())
	if in.Type == "" {
		line("type", "decimal digits, as text")
	} else {
		line("type", quote(in.Type))
	}
	line("size", humanize.Bytes(uint64(in.Bytes)))
	line("parts", in.partsText())
	line("command", in.Command)
	return text.String()
}

func (in inspection) formatText() string {
	text := in.Format
	if cmp.Or(in.Compression, "none") != "none" {
		text += ", " + quote(in.Compression)
	}
	if in.Encoding != "" {
		text += ", " + quote(in.Encoding)
	}
	if in.NoHeader {
		text += ", no header"
	}
	return text
}

func (in inspection) partsText() string {
	switch {
	case in.Files == in.Parts:
		return fmt.Sprint(in.Parts)
	case in.Part > 0:
		return fmt.Sprintf("this is part %d of %d", in.Part, in.Parts)
	}
	return fmt.Sprintf("%d of %d are finished; the command writes the rest", in.Files, in.Parts)
}
