package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/memory"
	"github.com/summa/summa/internal/misnamed"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/table"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// goesToTerminal takes an empty path for standard output.
func goesToTerminal(path string) bool {
	if path == "" {
		return isTerminal(os.Stdout)
	}
	if info, err := os.Stat(path); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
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
	if err := refuseEmpty(command); err != nil {
		return err
	}
	if t.output == "-" {
		t.output = ""
	}
	limitGarbage(cmp.Or(t.options.MaxMemory, memory.Default()))
	if t.dryRun {
		return t.describe(command)
	}
	if asked := all.Named(t.options.Format); asked != nil && asked.Traits().Binary && goesToTerminal(t.output) {
		return refusal.Errorf("--format %s cannot go to a terminal; add -o table%s, or pipe it",
			t.options.Format, asked.Traits().Extension)
	}
	stats, err := t.writeTable(command.Context())
	if err != nil {
		return err
	}
	return t.summarize(command, stats)
}

// limitGarbage makes the collector run before garbage takes the process past its cap.
// The plan bounds only what is live.
func limitGarbage(maxMemory int64) {
	// Below this, the collector would run all the time for the sake of the program's own tables.
	const least = 16 << 20
	debug.SetMemoryLimit(max(maxMemory-maxMemory/4, least))
	const mostBallast, shareOfCap = 16 << 20, 128
	// A short run would lose more by touching fresh memory than it gains.
	const shortRun = 300 * time.Millisecond
	time.AfterFunc(shortRun, func() {
		ballast = make([]byte, min(mostBallast, maxMemory/shareOfCap))
		runtime.KeepAlive(ballast)
	})
}

// ballast is never touched, so it takes no memory. The collector counts it as live, and so
// runs less often where little else is. A long sum otherwise spends a fifth of its time there.
var ballast []byte

// isWatched reports whether a person is there to see progress and a summary.
func (t *tableFlags) isWatched() bool { return !t.quiet && isTerminal(os.Stderr) }

func (t *tableFlags) writeTable(ctx context.Context) (table.Stats, error) {
	if t.isWatched() && !goesToTerminal(t.output) {
		var bar *progressBar
		ctx, bar = startProgress(ctx)
		defer bar.stop()
		t.options.Progress = bar.hearRows
	}
	if t.output == "" {
		return table.Write(ctx, os.Stdout, t.definition, t.options)
	}
	return table.WriteFile(ctx, t.output, t.definition, t.options)
}

// summarize says on standard error what was written.
func (t *tableFlags) summarize(command *cobra.Command, stats table.Stats) error {
	if warning := misnamed.Warning(command.Context(), t.output, t.definition.Family, t.definition.Mod); warning != "" {
		command.PrintErrln("summa: warning:", warning)
	}
	if stats.KeptParts > 0 && !t.quiet && (t.isWatched() || !t.stats) {
		command.PrintErrf("kept %d finished %s\n", stats.KeptParts, english.PluralWord(stats.KeptParts, "part", ""))
	}
	if t.isWatched() && t.output != "" {
		rows := english.PluralWord(int(min(stats.Rows, 2)), "row", "")
		command.PrintErrf("wrote %s %s to %s: %s in %.2f s\n",
			humanize.Comma(stats.Rows), rows, t.output, humanize.Bytes(uint64(stats.Bytes)), stats.Seconds)
	}
	if t.stats {
		return json.NewEncoder(os.Stderr).Encode(stats)
	}
	return nil
}

func (t *tableFlags) estimate(ctx context.Context) (table.Estimate, error) {
	if t.isWatched() {
		var bar *progressBar
		ctx, bar = startProgress(ctx)
		defer bar.stop()
	}
	return table.DryRun(ctx, t.output, t.definition, t.options)
}

// describe prints what --dry-run finds.
func (t *tableFlags) describe(command *cobra.Command) error {
	if t.stats {
		return refusal.Errorf("--stats reports on a run, and --dry-run makes none; drop one of them")
	}
	e, err := t.estimate(command.Context())
	if err != nil {
		return err
	}
	const unknown = "known only once the values are computed"
	size := unknown
	if e.Bytes >= 0 {
		size = "about " + humanize.SIWithDigits(math.Round(e.Bytes), 1, "B")
	}
	valueType := "decimal digits, as text"
	if all.Named(e.Format).Traits().Binary {
		valueType = cmp.Or(e.Type, unknown)
	}
	scheme := e.Scheme
	if e.Detail != "" {
		scheme += " (" + e.Detail + ")"
	}
	_, err = fmt.Printf("rows    %d\nformat  %s\ntype    %s\nsize    %s\nscheme  %s\n",
		e.Rows, e.Format, valueType, size, scheme)
	return err
}
