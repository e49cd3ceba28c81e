package table

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/vector"
	"github.com/summa/summa/output"
)

const (
	defaultMemory = 2 << 30
	maxWorkers    = 4096
	maxParts      = 10_000_000
)

// oneOf refuses a flag's value unless it is empty or listed.
func oneOf(flag, value string, values ...string) error {
	if value == "" || slices.Contains(values, value) {
		return nil
	}
	return refusal.Errorf("%s cannot be %.40q; %suse %s", flag, value, refusal.Suggest(value, values), strings.Join(values, ", "))
}

func refuseIf(bad bool, format string, args ...any) error {
	if !bad {
		return nil
	}
	return refusal.Errorf(format, args...)
}

// config checks the options that say how to compute.
func (o *Options) config(mod int64) (engine.Config, error) {
	cpus := vector.Available()
	config := engine.Config{
		Mod: uint64(mod), Scheme: cmp.Or(o.Scheme, "auto"), CPU: cpus[len(cpus)-1],
		Workers: cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), MaxMemory: cmp.Or(o.MaxMemory, defaultMemory),
	}
	best := config.CPU
	for _, cpu := range cpus {
		if cpu.String() == o.CPU {
			config.CPU = cpu
		}
	}
	return config, cmp.Or(
		refuseIf(mod < 0 || mod == 1, "--mod %d is out of range; use a modulus from 2 to 2^63-1", mod),
		refuseIf(o.Workers < 0 || o.Workers > maxWorkers, "--workers %d is out of range; use 1 to %d", o.Workers, maxWorkers),
		refuseIf(o.MaxMemory < 0, "--max-memory is negative; give a size, such as 2GiB"),
		oneOf("--cpu", o.CPU, "auto", "avx512", "avx2", "portable"),
		refuseIf(cmp.Or(o.CPU, "auto") != "auto" && config.CPU.String() != o.CPU,
			"--cpu %s cannot run on this processor or build; use --cpu %s or auto", o.CPU, best),
	)
}

// schema checks the options that say how to store a table at a path, which is
// empty for a stream.
func (o *Options) schema(path string, def *Definition) (output.Schema, error) {
	named := output.FormatOf(path)
	schema := output.Schema{Format: cmp.Or(output.Format(o.Format), named), Extras: def.With}
	if schema.Format == "" {
		schema.Format = output.CSV
		if path != "" && o.Parts > 0 {
			schema.Format = output.Parquet
		} else if _, through, err := output.Resolve(path); path != "" && !through {
			return schema, refusal.Errorf("%w", cmp.Or(err, fmt.Errorf("%s does not show a format; end it in .parquet, .csv or .txt, or add --format", path)))
		}
	}
	parquet := schema.Format == output.Parquet
	if parquet {
		schema.Type, schema.Compression = cmp.Or(o.Type, "auto"), cmp.Or(o.Compression, "zstd")
	}
	for i, name := range def.With {
		if err := cmp.Or(
			oneOf("--with", cmp.Or(name, " "), "digits", "log10"),
			refuseIf(slices.Index(def.With, name) < i, "--with names %s twice; name it once", name),
		); err != nil {
			return schema, err
		}
	}
	return schema, cmp.Or(
		oneOf("--format", o.Format, "parquet", "csv", "bfile"),
		oneOf("--type", o.Type, "auto", "int64", "decimal", "string"),
		oneOf("--compression", o.Compression, "zstd", "snappy", "none"),
		refuseIf(named != "" && (named == output.Parquet) != parquet, "--format %s contradicts the name %s; change one of them", o.Format, path),
		refuseIf(o.Type != "" && !parquet, "--type applies only to Parquet, and this is %s; drop it, or write a .parquet file", schema.Format),
		refuseIf(o.Compression != "" && !parquet, "--compression applies only to Parquet, and this is %s; drop it, or write a .parquet file", schema.Format),
		refuseIf(len(def.With) > 0 && def.Mod != 0, "--with describes whole values, so it cannot go with --mod; drop one of them"),
		refuseIf(len(def.With) > 0 && schema.Format == output.BFile, "--with adds columns, which a b-file cannot have; write CSV or Parquet"),
		refuseIf(o.Parts < 0 || o.Parts > maxParts, "--parts %d is out of range; use 1 to 10,000,000", o.Parts),
		refuseIf(o.Part != 0 && o.Parts == 0, "--part needs --parts, to say how many there are"),
		refuseIf(o.Part < 0 || o.Part > o.Parts, "--part %d is out of range; use 1 to %d", o.Part, o.Parts),
		refuseIf(o.Parts > 0 && o.Part == 0 && path == "", "--parts needs a folder; add -o FOLDER, or stream one part with --part"),
		refuseIf(o.Overwrite && (o.Parts == 0 || path == ""), "--overwrite applies only to a folder of --parts; a single file is always replaced"),
		refuseIf(o.Sync && path == "", "--sync applies only to files; add -o, or drop it"),
	)
}
