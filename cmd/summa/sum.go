package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/table"
)

const expressionHelp = `Expressions are over exact integers: + - * / % (floor division), ^ or **,
comparisons, && || !, c ? a : b, min, max, abs and isqrt.`

func newSumCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "sum n=RANGE [x=RANGE] --upper EXPR",
		Short: "Write a table of your own nested sum",
		Long: `Write a table of n sums, one inside the other, around a term.

A bound or the term sees the indices of the sums around it by these names:
  j          how many sums are around it
  i, prev    the nearest index, and the one before that
  sum, prod  the sum and the product of them all
  n, x       the axes

` + expressionHelp,
		Example: `  summa sum n=5 x=0..9 --upper 'i + i/j'    # Moessner's theorem: (x+1)^5
  summa sum n=0..30 --upper 'i+1'           # the Catalan numbers
  summa sum n=0..100 x=1 --upper '2*i+1' --dry-run`,
		ValidArgsFunction: cobra.FixedCompletions([]string{"n=", "x="}, cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace),
	}
	sum := addSumFlags(command.Flags())
	flags := addTableFlags(command, catalog.SumSchemes)
	command.RunE = func(_ *cobra.Command, args []string) error {
		flags.definition.Sum, flags.definition.Axes = sum, args
		return flags.write(command)
	}
	return command
}

func addSumFlags(flags *pflag.FlagSet) *table.Sum {
	sum := new(table.Sum)
	flags.StringVar(&sum.Upper, "upper", "", "upper bound of each inner sum, an `EXPR` (required)")
	flags.StringVar(&sum.Lower, "lower", "0", "lower bound of each inner sum, an `EXPR`")
	flags.StringVar(&sum.First, "first", "0..x", "bounds `LO..HI` of the outermost sum, in n and x")
	flags.StringVar(&sum.Term, "term", "1", "the `EXPR` that the innermost sum adds up")
	return sum
}
