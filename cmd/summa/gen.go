package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

func newGenCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "gen FORMULA|FAMILY|ID AXIS=RANGE...",
		Short: "Write a table of a formula, a family or an OEIS id",
		Long: `Write a table of a formula, a family or an OEIS id. Paste a formula as the
OEIS writes it, in quotes: a closed form, a recurrence with its first values,
a sum, a triangle or a generating function. 'summa list' shows the names.

A range is one value (x=7) or both ends (x=-5..1000), and may follow an
earlier axis (k=0..n, k=0..(n-1)/2). Where one axis is left to give, its name
may be left out. A number may be typed 1000000, 1_000_000, 1e6 or 10^6.`,
		Example: `  summa gen 'a(n) = 2*a(n-1) + a(n-2), a(0) = 0, a(1) = 1' 0..1000
  summa gen 'E.g.f.: exp(exp(x)-1)' n=0..500 --mod 10^9+7
  summa gen power n=5 x=1..1e7 -o powers.parquet
  summa gen binomial n=0..10 k=0..n
  summa gen A000045 0..1e6 --max-digits 1000 -o b000045.txt
  summa gen power n=20 x=1..1e6 --parts 8 -o powers`,
		ValidArgsFunction: completeFamily,
	}
	flags := addTableFlags(command, catalog.GenSchemes())
	command.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 || args[0] == "" || startsWithRange(args) {
			return refusal.Errorf("gen needs a formula or a family first, as in \"summa gen 'n^2' n=1..10\"; 'summa list' shows the families")
		}
		// The catalog takes anything but a name for a formula.
		flags.definition.Family, flags.definition.Axes = args[0], args[1:]
		if !catalog.IsName(args[0]) && slices.ContainsFunc(args[1:], isPieceOfFormula) {
			return refusal.Errorf("a formula must be one argument; put it in single quotes, as in summa gen 'a(n) = n^2 + 1' n=0..10")
		}
		return flags.write(command)
	}
	return command
}

// startsWithRange tells "gen n=1..9" from "gen 7 1..9", whose formula is a constant.
func startsWithRange(args []string) bool {
	isAlone := len(args) == 1
	return grid.LooksLikeRange(args[0]) && (strings.Contains(args[0], "..") || strings.Contains(args[0], "=") && isAlone)
}

// isPieceOfFormula reports whether an argument is what a shell leaves of an unquoted formula.
func isPieceOfFormula(arg string) bool {
	return !grid.LooksLikeRange(arg) && !strings.Contains(arg, "..")
}

// completeFamily completes a family's name, and then the axes not yet given.
func completeFamily(command *cobra.Command, args []string, _ string) (words []string, _ cobra.ShellCompDirective) {
	if len(args) == 0 {
		for _, family := range catalog.Families() {
			words = append(words, cobra.CompletionWithDesc(family.Name, family.Title))
		}
		return words, cobra.ShellCompDirectiveNoFileComp
	}
	if family, err := catalog.Find(args[0]); err == nil && command.Name() == "gen" {
		for _, axis := range family.Axes {
			name, _, _ := strings.Cut(axis, "=")
			if !slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, name+"=") }) {
				words = append(words, name+"=")
			}
		}
	}
	return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
