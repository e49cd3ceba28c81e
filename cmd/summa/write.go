package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"runtime/debug"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/table"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func goesToTerminal(path string) bool {
	if info, err := os.Stat(path); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return path == "" && isTerminal(os.Stdout)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	return isTerminal(file)
}

// refuseEmpty catches a flag whose value was an unset shell variable.
func refuseEmpty(command *cobra.Command) (err error) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		if value := flag.Value.String(); value == "" || value == "[]" {
			err = refusal.Errorf("--%s is empty; give it a value, or drop it", flag.Name)
		}
	})
	return err
}

// write does what the shared flags ask for.
func (t *tableFlags) write(command *cobra.Command) error {
	ctx := command.Context()
	if err := refuseEmpty(command); err != nil {
		return err
	}
	if t.output == "-" {
		t.output = ""
	}
	if t.dryRun {
		return t.describe(command)
	}
	if t.options.Format == "parquet" && goesToTerminal(t.output) {
		return refusal.Errorf("Parquet cannot go to a terminal; add -o table.parquet, or pipe it")
	}
	// The plan bounds what is live. This keeps garbage from doubling it.
	debug.SetMemoryLimit(max(cmp.Or(t.options.MaxMemory, 2<<30)/4*3, 64<<20))
	watched := !t.quiet && isTerminal(os.Stderr)
	var bar *progressBar
	if watched && !goesToTerminal(t.output) {
		ctx, bar = startProgress(ctx)
		t.options.Progress = bar.hearRows
	}
	var stats table.Stats
	var err error
	if t.output == "" {
		stats, err = table.Write(ctx, os.Stdout, t.definition, t.options)
	} else {
		stats, err = table.WriteFile(ctx, t.output, t.definition, t.options)
	}
	bar.stop()
	if err != nil {
		return err
	}
	if stats.KeptParts > 0 && !t.quiet && (watched || !t.stats) {
		command.PrintErrf("kept %d finished %s\n", stats.KeptParts, english.PluralWord(stats.KeptParts, "part", ""))
	}
	if watched && t.output != "" {
		command.PrintErrf("wrote %s %s to %s: %s in %.2f s\n", humanize.Comma(stats.Rows), english.PluralWord(int(min(stats.Rows, 2)), "row", ""),
			t.output, humanize.Bytes(uint64(stats.Bytes)), stats.Seconds)
	}
	if t.stats {
		return json.NewEncoder(os.Stderr).Encode(stats)
	}
	return nil
}

func (t *tableFlags) describe(command *cobra.Command) error {
	if t.stats {
		return refusal.Errorf("--stats reports on a run, and --dry-run makes none; drop one of them")
	}
	e, err := table.DryRun(command.Context(), t.output, t.definition, t.options)
	if err != nil {
		return err
	}
	size := "about " + humanize.SIWithDigits(math.Round(e.Bytes), 1, "B")
	if e.Bytes < 0 {
		size = "known only once the values are computed"
	}
	switch {
	case e.Format != "parquet":
		e.Type = "decimal digits, as text"
	case e.Type == "":
		e.Type = size
	}
	if e.Detail != "" {
		e.Scheme += " (" + e.Detail + ")"
	}
	_, err = fmt.Printf("rows    %d\nformat  %s\ntype    %s\nsize    %s\nscheme  %s\n", e.Rows, e.Format, e.Type, size, e.Scheme)
	return err
}
