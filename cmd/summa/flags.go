package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/memory"
	"github.com/summa/summa/internal/plan"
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
	switch {
	case err != nil:
		return err
	case value < n.least:
		return fmt.Errorf("%d is too small; use %d or more", value, n.least)
	case int64(T(value)) != value:
		return fmt.Errorf("%d is too large", value)
	}
	*n.value = T(value)
	return nil
}

// partNumber is a natural that recognises how other tools name a part, as in 1/3.
type partNumber struct{ natural[int] }

var partOfParts = regexp.MustCompile(`^(\d{1,9})\s*(?:/|:|-?of-?)\s*(\d{1,9})$`)

func (p partNumber) Set(text string) error {
	if match := partOfParts.FindStringSubmatch(text); match != nil {
		return fmt.Errorf("%s is not one number; write --part %s --parts %s", text, match[1], match[2])
	}
	return p.natural.Set(text)
}

// byteSize is a flag that reads sizes, such as 512MiB.
type byteSize struct{ value *int64 }

func (b byteSize) Type() string { return "SIZE" }

func (b byteSize) String() string {
	size := *b.value
	if size == 0 {
		size = memory.Default()
	}
	return strings.NewReplacer(".0 ", "", " ", "").Replace(humanize.IBytes(uint64(size)))
}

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
	o := &t.options
	anyOf := func(values []string) string { return english.WordSeries(values, "or") }
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&t.output, "output", "o", "",
		"write to `PATH`: .parquet, .arrow, .csv, or .txt for a b-file; "+
			"add .gz or .zst to compress text (default standard output)")
	flags.StringVar(&o.Format, "format", "", "the `FORMAT`, where the path does not show it: "+anyOf(all.Names()))
	flags.StringVar(&o.Type, "type", "", "the value's `TYPE` in Parquet or Arrow: "+anyOf(plan.Types))
	flags.StringVar(&o.Compression, "compression", "", "Parquet `CODEC`: zstd (default), snappy or none")
	flags.StringVar(&o.Encoding, "encoding", "",
		"Parquet `ENCODING` of integers: delta (default), or plain for fastparquet")
	flags.BoolVar(&o.NoHeader, "no-header", false, "write CSV without its header")
	flags.Var(natural[int64]{&t.definition.Mod, 2}, "mod", "write each value modulo `M`, from 2 to 2^63-1")
	flags.StringSliceVar(&t.definition.With, "with", nil, "extra `COLUMNS` after the value: digits, log10")
	flags.Var(natural[int64]{&o.MaxDigits, 1}, "max-digits",
		"end the range before the first value of more than `D` digits")
	flags.StringVar(&o.Scheme, "scheme", "auto", "the `NAME` of a way to compute the values; see 'summa list'")
	flags.StringVar(&o.CPU, "cpu", "auto", "which `KERNELS` run: "+anyOf(plan.CPUs))
	flags.Var(natural[int]{&o.Workers, 1}, "workers", "goroutines that compute (default one for each CPU)")
	flags.Var(natural[int]{&o.Parts, 1}, "parts",
		"make the output a folder of N files, and keep those already finished")
	flags.Var(partNumber{natural[int]{&o.Part, 1}}, "part", "write only part `K`, from 1; without -o, stream it")
	flags.BoolVar(&o.Overwrite, "overwrite", false, "replace the parts of another table in the folder")
	flags.BoolVar(&o.Sync, "sync", false, "flush each file to the device before it gets its name")
	flags.Var(byteSize{&o.MaxMemory}, "max-memory", "cap on working memory")
	flags.BoolVar(&t.dryRun, "dry-run", false, "print the rows, type, size and scheme, and write nothing")
	flags.BoolVar(&t.stats, "stats", false, "print one line of JSON about the run on standard error")
	flags.BoolVarP(&t.quiet, "quiet", "q", false, "show no progress bar and no summary")
	for name, values := range map[string][]string{
		"format":      all.Names(),
		"type":        plan.Types,
		"compression": plan.Compressions,
		"encoding":    plan.Encodings,
		"with":        {"digits", "log10", "digits,log10"},
		"scheme":      append([]string{"auto"}, schemes...),
		"cpu":         plan.CPUs,
	} {
		// It fails only for a flag that is not defined above.
		_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
	return t
}
