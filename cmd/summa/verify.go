package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/table"
)

// A verifyCommand holds the flags of summa verify.
type verifyCommand struct {
	*cobra.Command
	options table.VerifyOptions
	quiet   bool
	asJSON  bool
	// The flags of a sum and of a process apply only after that word.
	own     map[string]*pflag.FlagSet
	sum     *table.Sum
	process *table.Process
}

func newVerifyCommand() *cobra.Command {
	v := &verifyCommand{Command: &cobra.Command{
		Use:   "verify PATH... [DEFINITION]",
		Short: "Check files or folders against the mathematics",
		Long: `Check every row, by arithmetic that shares no code with what wrote it. The first
ten faults are shown, each with the right value.

Summa's Parquet and Arrow files, and its folders, record their table. For any
other file it is the OEIS id in a name like b000045.txt, or else a definition
typed as for gen, sum or process. An axis that is left out is read from the file.

The status is 1 if any path has a fault, or else 2 if any could not be checked.`,
		Example: `  summa verify powers.parquet
  summa verify b*.txt --oeis
  summa verify cubes.txt power n=3
  summa verify mine.csv 'n*(n+1)/2' --column total
  summa verify catalan.csv sum --upper 'i+1'
  summa verify struck.parquet --input stream.txt`,
	}}
	v.own = map[string]*pflag.FlagSet{"sum": new(pflag.FlagSet), "process": new(pflag.FlagSet)}
	v.sum = addSumFlags(v.own["sum"])
	v.process = addProcessFlags(v.own["process"])
	flags := v.Flags()
	flags.SortFlags = false
	flags.StringVar(&v.options.Column, "column", "", "the values' column, by `NAME` or by number from 1")
	flags.Var(signed{&v.options.Shift}, "shift", "the file's index is the table's plus `K`")
	flags.BoolVar(&v.options.OEIS, "oeis", false, "also check the OEIS's rules for uploading a b-file")
	flags.Var(natural[int64]{&v.options.Definition.Mod, 2}, "mod", "the values are residues modulo `M`")
	flags.Var(natural[int]{&v.options.Workers, 1}, "workers", "goroutines that check (default one for each CPU)")
	flags.BoolVarP(&v.quiet, "quiet", "q", false, "print nothing but faults and warnings")
	flags.BoolVar(&v.asJSON, "json", false, "print each path's verdict as one line of JSON")
	flags.AddFlagSet(v.own["sum"])
	flags.AddFlagSet(v.own["process"])
	flags.StringVar(&v.options.InputColumn, "input-column", "", "the column of --input, by `NAME` or by number from 1")
	v.RunE = func(_ *cobra.Command, args []string) error { return v.run(args) }
	return v.Command
}

// signed is a flag that reads an integer of either sign, as axes do.
type signed struct{ value *int64 }

func (s signed) Type() string   { return "K" }
func (s signed) String() string { return strconv.FormatInt(*s.value, 10) }

func (s signed) Set(text string) (err error) {
	*s.value, err = grid.ParseInteger(text)
	return err
}

func (v *verifyCommand) run(args []string) error {
	typed, err := splitVerifyArguments(args)
	if err != nil {
		return err
	}
	d := &v.options.Definition
	d.Axes = typed.axes
	v.options.Input = v.process.Input
	switch typed.word {
	case "sum":
		d.Sum = v.sum
	case "process":
		d.Process = v.process
	default:
		d.Family = typed.word
	}
	if err := cmp.Or(refuseEmpty(v.Command), v.refuseStrayFlags(typed.word)); err != nil {
		return err
	}
	switch {
	case len(typed.paths) == 1:
		return v.verify(typed.paths[0])
	case v.options.Input == "-":
		return refusal.Errorf("--input - can be read only once, and there are several paths; save the stream to a file")
	}
	return v.verifyAll(typed.paths)
}

// refuseStrayFlags lets --input through, since a footer may call for it.
func (v *verifyCommand) refuseStrayFlags(word string) (err error) {
	for owner, flags := range v.own {
		flags.VisitAll(func(flag *pflag.Flag) {
			if flag.Changed && owner != word && flag.Name != "input" {
				err = refusal.Errorf("--%s applies only to a %s; "+
					"write 'summa verify PATH %[2]s --%[1]s ...', or drop it", flag.Name, owner)
			}
		})
	}
	return err
}

// verifyAll prints a verdict for each path, and returns the gravest kind of error.
func (v *verifyCommand) verifyAll(paths []string) error {
	var faulty, unchecked int
	for _, path := range paths {
		err := v.verify(path)
		switch {
		case err == nil:
			continue
		case v.Context().Err() != nil || isBrokenPipe(err):
			return err
		case errors.Is(err, refusal.Err):
			unchecked++
		default:
			faulty++
		}
		v.PrintErrln("summa:", withPath(path, err))
	}
	switch {
	case faulty > 0 && unchecked > 0:
		return fmt.Errorf("%d of %d paths failed, and %d could not be checked", faulty, len(paths), unchecked)
	case faulty > 0:
		return fmt.Errorf("%d of %d paths failed", faulty, len(paths))
	case unchecked > 0:
		return refusal.Errorf("%d of %d paths could not be checked", unchecked, len(paths))
	}
	return nil
}

// verify checks one path, and prints its verdict if it is right.
func (v *verifyCommand) verify(path string) error {
	ctx := v.Context()
	var bar *progressBar
	if !v.quiet && isTerminal(os.Stderr) {
		ctx, bar = startProgress(ctx)
	}
	verdict, err := table.Verify(ctx, path, v.options)
	bar.stop()
	if v.asJSON && v.Context().Err() == nil {
		if err := printJSON(verdictAsJSON(path, verdict, err)); err != nil {
			return err
		}
	}
	if err != nil {
		return err
	}
	for _, warning := range verdict.Warnings {
		v.PrintErrln("summa: warning:", warning)
	}
	if !v.quiet && !v.asJSON {
		_, err = fmt.Printf("%s: %s\n", path, describeVerdict(verdict))
	}
	return err
}

func describeVerdict(v table.Verdict) (text string) {
	where := ""
	if v.Files > 1 {
		where = fmt.Sprintf(" in %s parts", humanize.Comma(int64(v.Files)))
	} else if v.Parts > 1 {
		where = fmt.Sprintf(" in this one of %s parts", humanize.Comma(int64(v.Parts)))
	}
	switch v.Rows {
	case 0:
		text = "there are no rows" + where + ", which is right"
	case 1:
		text = "the one row" + where + " is right"
	default:
		text = fmt.Sprintf("all %s rows%s are right", humanize.Comma(v.Rows), where)
	}
	if v.Column != "" {
		text += fmt.Sprintf(", in the column %.40q", v.Column)
	}
	if v.Start != "" {
		text += ", starting at " + v.Start
	}
	return text
}
