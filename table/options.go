package table

import "github.com/summa/summa/internal/plan"

// Options say how a table is computed and stored. The zero value of each is
// its default, and one that cannot apply is refused. Errors name them by the
// command's flags.
type Options struct {
	// Format is "parquet", "arrow", "csv" or "bfile". By default it is that of the
	// parts in a folder, or else the one that a path's extension shows; failing that it
	// is Parquet for a folder and CSV for a stream. Text in a path that ends in .gz or
	// .zst is compressed. Arrow is a file in a folder or in .arrow, and else a stream.
	Format string
	// Type is the Parquet or Arrow type of the value: "auto", "int64", "decimal" or "string".
	Type string
	// Compression is Parquet's: "zstd", "snappy" or "none".
	Compression string

	// Scheme is how values are computed, and CPU which kernels run: "auto",
	// "avx512", "avx2" or "portable". These and Workers never change a byte.
	Scheme, CPU string
	Workers     int
	// MaxMemory caps the working memory, in bytes. The default is 2 GiB, or three
	// quarters of a container's limit if that is less.
	MaxMemory int64

	// Parts cuts the table into that many files. Part, from 1, picks only one.
	Parts, Part int
	// Overwrite lets a folder that holds another table's parts be replaced.
	Overwrite bool
	// Sync flushes each file to the device before it gets its name.
	Sync bool

	// Progress is called as rows are written, by one goroutine at a time, with
	// the work so far and the fraction of the whole that it is.
	Progress func(sofar Stats, fraction float64)

	// Encoding is how Parquet holds integers: "delta", or "plain" for readers
	// that get the former wrong, as fastparquet does.
	Encoding string
	// MaxDigits ends a table that has one ranging axis before its first value of
	// more digits than this. A sign is not a digit.
	MaxDigits int64
	// NoHeader leaves the header out of CSV.
	NoHeader bool
}

// forPlan returns the options as the planner takes them.
func (o Options) forPlan() plan.Options {
	return plan.Options{
		Format: o.Format, Type: o.Type, Compression: o.Compression, Encoding: o.Encoding,
		Scheme: o.Scheme, CPU: o.CPU, Workers: o.Workers, MaxMemory: o.MaxMemory, MaxDigits: o.MaxDigits,
		Parts: o.Parts, Part: o.Part, Overwrite: o.Overwrite, Sync: o.Sync,
	}
}
