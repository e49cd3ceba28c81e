package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/refusal"
)

func newGenCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "gen FAMILY AXIS=RANGE...",
		Short: "Write a table of a family, or of an OEIS id",
		Long: `Write a table of a family, or of an OEIS id. 'summa list' shows them all.

A range is one value (x=7), both ends (x=1..1000), or ends at an earlier axis
(k=0..n). A number may be typed 1000000, 1_000_000, 1e6 or 10^6.`,
		Example: `  summa gen power n=5 x=1..1e7 -o powers.parquet
  summa gen binomial n=0..10 k=0..n
  summa gen A000045 n=0..1000 -o b000045.txt
  summa gen catalan n=0..1e6 --mod 10^9+7 -o catalan.parquet
  summa gen power n=20 x=1..1e6 --parts 8 -o powers`,
		ValidArgsFunction: completeFamily,
	}
	var schemes []string
	for _, family := range catalog.Families() {
		schemes = append(schemes, family.Schemes...)
	}
	slices.Sort(schemes)
	flags := addTableFlags(command, slices.Compact(schemes))
	command.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 || strings.Contains(args[0], "=") {
			return refusal.Errorf("gen needs a family first, as in 'summa gen power n=2 x=1..10'; 'summa list' shows them all")
		}
		flags.definition.Family, flags.definition.Axes = args[0], args[1:]
		return flags.write(command)
	}
	return command
}

// completeFamily completes a family's name, and then the axes not yet given.
func completeFamily(command *cobra.Command, args []string, _ string) (words []string, _ cobra.ShellCompDirective) {
	if len(args) == 0 {
		for _, family := range catalog.Families() {
			words = append(words, cobra.CompletionWithDesc(family.Name, family.Formula))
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
