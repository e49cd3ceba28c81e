package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/table"
)

func newVerifyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "verify PATH [DEFINITION]",
		Short: "Check a file or a folder of parts against the mathematics",
		Long: `Check every row, by arithmetic that shares no code with what wrote it, and name
the first that is wrong or missing.

Parquet files and folders of parts record their table. For a b-file or a CSV it
is the OEIS id in a name like b000045.txt, or else a definition typed as for gen,
sum or process. An axis that is left out is read from the file.`,
		Example: `  summa verify powers.parquet
  summa verify b000045.txt
  summa verify cubes.txt power n=3
  summa verify catalan.csv sum --upper 'i+1'
  summa verify struck.parquet --input stream.txt`,
	}
	var options table.VerifyOptions
	// The flags of a sum and of a process apply only after that word.
	own := map[string]*pflag.FlagSet{"sum": new(pflag.FlagSet), "process": new(pflag.FlagSet)}
	sum, process := addSumFlags(own["sum"]), addProcessFlags(own["process"])
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(natural[int64]{&options.Definition.Mod, 2}, "mod", "the values are residues modulo `M`")
	flags.Var(natural[int]{&options.Workers, 1}, "workers", "goroutines that check (default one for each CPU)")
	quiet := flags.BoolP("quiet", "q", false, "print nothing but faults and warnings")
	flags.AddFlagSet(own["sum"])
	flags.AddFlagSet(own["process"])
	command.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return refusal.Errorf("name a file or a folder, as in 'summa verify powers.parquet'")
		}
		d, words := &options.Definition, args[1:]
		kind := ""
		if len(words) > 0 && !strings.Contains(words[0], "=") {
			kind, words = words[0], words[1:]
		}
		switch d.Axes, options.Input = words, process.Input; kind {
		case "sum":
			d.Sum = sum
		case "process":
			d.Process = process
		default:
			d.Family = kind
		}
		if err := cmp.Or(refuseEmpty(command), refuseStrayFlags(own, kind)); err != nil {
			return err
		}
		verdict, err := table.Verify(command.Context(), args[0], options)
		if err != nil {
			return err
		}
		for _, warning := range verdict.Warnings {
			command.PrintErrln("summa: warning:", warning)
		}
		if !*quiet {
			_, err = fmt.Printf("%s: %s\n", args[0], describeVerdict(verdict))
		}
		return err
	}
	return command
}

// refuseStrayFlags lets --input through, since a footer may call for it.
func refuseStrayFlags(own map[string]*pflag.FlagSet, kind string) (err error) {
	for owner, flags := range own {
		flags.VisitAll(func(flag *pflag.Flag) {
			if flag.Changed && owner != kind && flag.Name != "input" {
				err = refusal.Errorf("--%s applies only to a %s; write 'summa verify PATH %[2]s --%[1]s ...', or drop it", flag.Name, owner)
			}
		})
	}
	return err
}

func describeVerdict(v table.Verdict) string {
	where := ""
	if v.Files > 1 {
		where = fmt.Sprintf(" in %s parts", humanize.Comma(int64(v.Files)))
	} else if v.Parts > 1 {
		where = fmt.Sprintf(" in this one of %s parts", humanize.Comma(int64(v.Parts)))
	}
	switch v.Rows {
	case 0:
		return "there are no rows" + where + ", which is right"
	case 1:
		return "the one row" + where + " is right"
	}
	return fmt.Sprintf("all %s rows%s are right", humanize.Comma(v.Rows), where)
}
