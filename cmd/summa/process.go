package main

import (
	"cmp"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/table"
)

func newProcessCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "process m=RANGE --blocks EXPR",
		Short: "Run Moessner's strike-and-sum process, on any stream with any period",
		Long: `Cut a stream into blocks m = 1, 2, ... Strike the last entry of each, and take
running sums of the rest. Repeat until nothing is left. Block m's value is the
last entry struck from it.

` + expressionHelp,
		Example: `  summa process m=1..4 --blocks 3 --show    # why these are the cubes
  summa process m=1..20 --blocks m          # the factorials
  summa process m=1..5 --blocks 4 --inverse
  summa process m=1..10 --blocks 3 --input b000045.txt`,
		ValidArgsFunction: cobra.FixedCompletions([]string{"m="},
			cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace),
	}
	process := addProcessFlags(command.Flags())
	command.Flags().StringVar(&process.Column, "column", "", "the column of --input, by `NAME` or by number from 1")
	show := command.Flags().Bool("show", false, "draw the passes, with the struck entries marked")
	flags := addTableFlags(command, catalog.ProcessSchemes)
	command.RunE = func(_ *cobra.Command, args []string) error {
		flags.definition.Process = process
		flags.definition.Axes = args
		if process.Column != "" && process.Input == "" {
			return refusal.Errorf("--column applies only with --input; drop it")
		}
		if !*show {
			return flags.write(command)
		}
		if err := cmp.Or(refuseTableFlags(command), refuseEmpty(command)); err != nil {
			return err
		}
		return table.Show(command.Context(), os.Stdout, flags.definition, terminalWidth(os.Stdout))
	}
	return command
}

// refuseTableFlags refuses the flags that mean nothing to --show.
func refuseTableFlags(command *cobra.Command) (err error) {
	allowed := []string{"blocks", "start", "input", "column", "struck", "inverse", "show", "mod", "quiet"}
	command.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(allowed, flag.Name) {
			err = refusal.Errorf("--%s applies to a table, and --show draws a picture on standard output; "+
				"drop one of them", flag.Name)
		}
	})
	return err
}

func addProcessFlags(flags *pflag.FlagSet) *table.Process {
	process := new(table.Process)
	flags.StringVar(&process.Blocks, "blocks", "", "the length of block m, an `EXPR` in m (required)")
	flags.StringVar(&process.Start, "start", "", "the stream's entry t = 1, 2, ..., an `EXPR` in t (default t)")
	flags.StringVar(&process.Input, "input", "", "read the stream from a `FILE`, or - for standard input")
	flags.BoolVar(&process.Struck, "struck", false, "list every struck entry, under the axes m and k")
	flags.BoolVar(&process.Inverse, "inverse", false, "start from m^N, for a constant --blocks N, and undo the passes")
	return process
}

// terminalWidth returns COLUMNS, or else the terminal's width, or else 80.
func terminalWidth(file *os.File) int {
	columns, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	width, _, _ := term.GetSize(int(file.Fd()))
	return cmp.Or(max(0, columns), max(0, width), 80)
}
