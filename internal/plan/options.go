package plan

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/memory"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/safefile"
	"github.com/summa/summa/internal/vector"
)

const (
	maxWorkers = 4096
	maxParts   = 10_000_000
)

// The values that flags take.
var (
	Types        = []string{format.TypeAuto, format.TypeInt64, format.TypeDecimal, format.TypeString}
	Compressions = []string{"zstd", "snappy", "none"}
	Encodings    = []string{"delta", "plain"}
	Extras       = []string{format.ColumnDigits, format.ColumnLog10}
	CPUs         = []string{"auto", "avx512", "avx2", "portable"}
)

// Options are those of table.Options, which says what each means.
type Options struct {
	Format, Type, Compression, Encoding string

	Scheme, CPU          string
	Workers              int
	MaxMemory, MaxDigits int64

	Parts, Part     int
	Overwrite, Sync bool

	// IsDryRun lets all the parts be described without a folder to put them in.
	IsDryRun bool
}

// oneOf refuses a flag's value unless it is empty or listed.
func oneOf(flag, value string, values []string) error {
	if value == "" || slices.Contains(values, value) {
		return nil
	}
	return refusal.Errorf("%s cannot be %.40q; %suse %s",
		flag, value, refusal.Suggest(value, values), strings.Join(values, ", "))
}

// Config checks the options that say how to compute.
func (o Options) Config(mod int64) (engine.Config, error) {
	config := engine.Config{
		Mod:       uint64(mod),
		Scheme:    cmp.Or(o.Scheme, "auto"),
		Workers:   cmp.Or(o.Workers, runtime.GOMAXPROCS(0)),
		MaxMemory: cmp.Or(o.MaxMemory, memory.Default()),
	}
	var err error
	switch {
	case mod < 0 || mod == 1:
		err = refusal.Errorf("--mod %d is out of range; use a modulus from 2 to 2^63-1", mod)
	case o.Workers < 0 || o.Workers > maxWorkers:
		err = refusal.Errorf("--workers %d is out of range; use 1 to %d", o.Workers, maxWorkers)
	case o.MaxMemory < 0:
		err = refusal.Errorf("--max-memory is negative; give a size, such as 2GiB")
	case o.MaxDigits < 0 || o.MaxDigits > engine.MaxDigits:
		err = refusal.Errorf("--max-digits %d is out of range; use 1 to %s",
			o.MaxDigits, humanize.Comma(engine.MaxDigits))
	case o.MaxDigits != 0 && mod != 0:
		err = refusal.Errorf("--max-digits measures whole values, so it cannot go with --mod; drop one of them")
	default:
		config.CPU, err = chooseCPU(cmp.Or(o.CPU, "auto"))
	}
	return config, err
}

func chooseCPU(name string) (vector.CPU, error) {
	available := vector.Available()
	best := available[len(available)-1]
	if err := oneOf("--cpu", name, CPUs); err != nil || name == "auto" {
		return best, err
	}
	for _, cpu := range available {
		if cpu.String() == name {
			return cpu, nil
		}
	}
	return best, refusal.Errorf("--cpu %s cannot run on this processor or build; use --cpu %s or auto", name, best)
}

// storage checks the options that say how to store a table at a path, which is empty
// for a stream. The schema that it returns has no axes yet.
func (o Options) storage(path string, spec definition.Spec) (format.Format, format.Schema, error) {
	schema := format.Schema{Extras: spec.With, Type: o.Type, Compression: o.Compression, Encoding: o.Encoding}
	isFolder := o.Parts > 0 && (path != "" || o.IsDryRun && o.Part == 0)
	chosen, err := o.chooseFormat(path, isFolder)
	if err != nil {
		return nil, schema, err
	}
	err = cmp.Or(
		checkExtras(spec),
		oneOf("--type", o.Type, Types),
		oneOf("--compression", o.Compression, Compressions),
		oneOf("--encoding", o.Encoding, Encodings),
		chosen.Settle(&schema),
		o.checkParts(path, isFolder),
	)
	return chosen, schema, err
}

func (o Options) chooseFormat(path string, isFolder bool) (format.Format, error) {
	if err := oneOf("--format", o.Format, all.Names()); err != nil {
		return nil, err
	}
	asked, shown := all.Named(o.Format), all.OfPath(path)
	switch {
	// Readers trust the name of a Parquet file. Any other extension gives way to the flag.
	case asked != nil && shown != nil && asked != shown && (asked == all.ForFolders || shown == all.ForFolders):
		return nil, refusal.Errorf("--format %s contradicts the name %s; change one of them", o.Format, path)
	case asked != nil || shown != nil:
		return cmp.Or(asked, shown), nil
	case isFolder:
		return all.ForFolders, nil
	case path == "":
		return all.ForStreams, nil
	}
	_, isStream, err := safefile.Resolve(path)
	if err != nil {
		return nil, refusal.Errorf("%w", err)
	}
	if !isStream {
		return nil, refusal.Errorf("%s does not show a format; end it in %s, or add --format; text may add .gz or .zst",
			path, english.WordSeries(all.Extensions(), "or"))
	}
	return all.ForStreams, nil
}

func checkExtras(spec definition.Spec) error {
	for i, name := range spec.With {
		if err := oneOf("--with", cmp.Or(name, " "), Extras); err != nil {
			return err
		}
		if slices.Index(spec.With, name) < i {
			return refusal.Errorf("--with names %s twice; name it once", name)
		}
	}
	if len(spec.With) > 0 && spec.Mod != 0 {
		return refusal.Errorf("--with describes whole values, so it cannot go with --mod; drop one of them")
	}
	return nil
}

func (o Options) checkParts(path string, isFolder bool) error {
	switch {
	case o.Parts < 0 || o.Parts > maxParts:
		return refusal.Errorf("--parts %d is out of range; use 1 to %s", o.Parts, humanize.Comma(maxParts))
	case o.Part != 0 && o.Parts == 0:
		return refusal.Errorf("--part needs --parts, to say how many there are")
	case o.Part < 0 || o.Part > o.Parts:
		return refusal.Errorf("--part %d is out of range; use 1 to %d", o.Part, o.Parts)
	case o.Parts > 0 && o.Part == 0 && !isFolder:
		return refusal.Errorf("--parts needs a folder; add -o FOLDER, or stream one part with --part")
	case o.Overwrite && !isFolder:
		return refusal.Errorf("--overwrite applies only to a folder of --parts; a single file is always replaced")
	case o.Sync && path == "" && !isFolder:
		return refusal.Errorf("--sync applies only to files; add -o, or drop it")
	}
	return nil
}
