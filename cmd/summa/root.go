package main

import (
	"cmp"
	"errors"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// version is set by the linker in a release.
var version string

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "" {
		return strings.Trim(info.Main.Version, "()")
	}
	return cmp.Or(version, "devel")
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "summa",
		Short: "Exact tables of integer sequences, as fast as they can be written",
		Example: `  summa gen 'a(n) = 2*a(n-1) + a(n-2), a(0) = 0, a(1) = 1' n=0..1000
  summa gen power n=5 x=1..1e7 -o powers.parquet
  summa gen A000045 n=0..1000 -o b000045.txt
  summa sum n=0..30 --upper 'i+1'
  summa process m=1..4 --blocks 3 --show
  summa verify powers.parquet`,
		SilenceErrors: true,
		SilenceUsage:  true,
		Args:          cobra.ArbitraryArgs,
		// So that "summa power n=2 -o f" is told about gen, and not about -o.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	// Cobra's own flag needs a template, and then the linker must keep every method of every type.
	wantsVersion := root.Flags().BoolP("version", "v", false, "version for summa")
	root.RunE = func(_ *cobra.Command, args []string) error {
		if *wantsVersion {
			return printVersion()
		}
		return unknownCommand(root, args)
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(
		newGenCommand(),
		newSumCommand(),
		newProcessCommand(),
		newVerifyCommand(),
		newGuessCommand(),
		newInspectCommand(),
		newListCommand(),
		newInfoCommand(),
		newVersionCommand(),
	)
	wrapHelp(root)
	return root
}

func unknownCommand(root *cobra.Command, args []string) error {
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	if len(args) == 0 {
		root.PrintErr(root.Short, "\n\n", root.UsageString())
		return refusal.Errorf("name one of these commands")
	}
	if _, err := catalog.Find(args[0]); err == nil {
		return refusal.Errorf("%s is a family, not a command; did you mean 'summa gen %s'?", args[0], strings.Join(args, " "))
	}
	if strings.ContainsAny(args[0], "(^=") && !grid.LooksLikeRange(args[0]) {
		return refusal.Errorf("a formula comes after gen, as in \"summa gen 'n^2' n=1..10\"")
	}
	return refusal.Errorf("there is no command %.40q; %s'summa --help' lists them", args[0], refusal.Suggest(args[0], names))
}

// workersElsewhere are other programs' names for --workers.
var workersElsewhere = []string{"j", "jobs", "threads", "cores", "cpus", "parallel"}

func explainFlagError(command *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return refusal.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return refusal.Errorf("%w; see '%s --help'", err, command.CommandPath())
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	typed := "--" + unknown.GetSpecifiedName()
	suggestion := refusal.Suggest(typed, names)
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		typed, suggestion = "-"+short, refusal.Suggest("--"+short, names)
	}
	isShort := unknown.GetSpecifiedShortnames() != ""
	switch name := unknown.GetSpecifiedName(); {
	case command.Flags().Lookup("workers") != nil && slices.Contains(workersElsewhere, name):
		suggestion = "to use 4 cores, write --workers 4; "
	case len(name) == 1 && (len(typed) <= len("--n") || isShort && suggestion == ""):
		suggestion = "an axis is written without dashes, as in n=5; "
	}
	return refusal.Errorf("%s has no flag %.40s; %ssee '%[1]s --help'", command.CommandPath(), typed, suggestion)
}

// atMost refuses more than some arguments.
func atMost(count int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) > count {
			return refusal.Errorf("%s does not take %.40q; see '%[1]s --help'", command.CommandPath(), args[count])
		}
		return nil
	}
}
