package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/table"
)

// natural is a flag that reads numbers as axes do, such as 1e6 or 2^40.
type natural[T int | int64] struct {
	value *T
	least int64
}

func (n natural[T]) Type() string   { return "N" }
func (n natural[T]) String() string { return strconv.FormatInt(int64(*n.value), 10) }

func (n natural[T]) Set(text string) error {
	if strings.HasPrefix(text, "-") {
		return fmt.Errorf("%.40s is negative; use %d or more", text, n.least)
	}
	value, err := grid.ParseNatural(text)
	if err != nil {
		return err
	} else if value < n.least {
		return fmt.Errorf("%d is too small; use %d or more", value, n.least)
	}
	if *n.value = T(value); int64(*n.value) != value {
		return fmt.Errorf("%d is too large", value)
	}
	return nil
}

type byteSize struct{ value *int64 }

func (b byteSize) Type() string   { return "SIZE" }
func (b byteSize) String() string { return "2GiB" }

func (b byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 || strings.Contains(text, ",") {
		return errors.New("give a size such as 512MiB or 4GiB")
	}
	*b.value = int64(size)
	return nil
}

// tableFlags are the flags that gen, sum and process share.
type tableFlags struct {
	definition           table.Definition
	options              table.Options
	output               string
	dryRun, stats, quiet bool
}

func addTableFlags(command *cobra.Command, schemes []string) *tableFlags {
	t := new(tableFlags)
	flags, o := command.Flags(), &t.options
	flags.SortFlags = false
	flags.StringVarP(&t.output, "output", "o", "", "write to `PATH`: .parquet, .csv, or .txt for a b-file (default standard output)")
	flags.StringVar(&o.Format, "format", "", "the `FORMAT`, where the path does not show it: parquet, csv or bfile")
	flags.StringVar(&o.Type, "type", "", "Parquet `TYPE` of the value: auto, int64, decimal or string")
	flags.StringVar(&o.Compression, "compression", "", "Parquet `CODEC`: zstd (default), snappy or none")
	flags.Var(natural[int64]{&t.definition.Mod, 2}, "mod", "write each value modulo `M`, from 2 to 2^63-1")
	flags.StringSliceVar(&t.definition.With, "with", nil, "extra `COLUMNS` after the value: digits, log10")
	flags.StringVar(&o.Scheme, "scheme", "auto", "the `NAME` of a way to compute the values; see 'summa list'")
	flags.StringVar(&o.CPU, "cpu", "auto", "which `KERNELS` run: auto, avx512, avx2 or portable")
	flags.Var(natural[int]{&o.Workers, 1}, "workers", "goroutines that compute (default one for each CPU)")
	flags.Var(natural[int]{&o.Parts, 1}, "parts", "make the output a folder of N files, and keep those already finished")
	flags.Var(natural[int]{&o.Part, 1}, "part", "write only part `K`, from 1; without -o, stream it")
	flags.BoolVar(&o.Overwrite, "overwrite", false, "replace the parts of another table in the folder")
	flags.BoolVar(&o.Sync, "sync", false, "flush each file to the device before it gets its name")
	flags.Var(byteSize{&o.MaxMemory}, "max-memory", "cap on working memory")
	flags.BoolVar(&t.dryRun, "dry-run", false, "print the rows, type, size and scheme, and write nothing")
	flags.BoolVar(&t.stats, "stats", false, "print one line of JSON about the run on standard error")
	flags.BoolVarP(&t.quiet, "quiet", "q", false, "show no progress bar and no summary")
	for name, values := range map[string][]string{
		"format":      {"parquet", "csv", "bfile"},
		"type":        {"auto", "int64", "decimal", "string"},
		"compression": {"zstd", "snappy", "none"},
		"with":        {"digits", "log10", "digits,log10"},
		"scheme":      append([]string{"auto"}, schemes...),
		"cpu":         {"auto", "avx512", "avx2", "portable"},
	} {
		// It fails only for a flag that is not defined above.
		_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
	return t
}
