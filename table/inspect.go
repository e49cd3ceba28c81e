package table

import (
	"context"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/record"
)

// A Description is what a file, or a folder of parts, records of itself.
type Description struct {
	Definition Definition `json:"definition"`
	// InputSHA256 identifies the entries that a process read from a file.
	InputSHA256 string `json:"input_sha256,omitempty"`

	// These are named as in Options. Compression is "gzip" or "zstd" for compressed text.
	Format      string `json:"format"`
	Type        string `json:"type,omitempty"`
	Compression string `json:"compression,omitempty"`
	Encoding    string `json:"encoding,omitempty"`
	NoHeader    bool   `json:"no_header,omitempty"`

	// Rows and Bytes are those of the whole files that are there.
	Rows      int64 `json:"rows"`
	TableRows int64 `json:"table_rows"`
	Bytes     int64 `json:"bytes"`
	// Files is how many whole files are there, out of the table's Parts.
	Files int `json:"files"`
	Parts int `json:"parts"`
	// Part is which one a file is, from 1. It is 0 for a folder.
	Part int `json:"part,omitempty"`
}

// Inspect describes a Parquet or Arrow file, a folder of parts, or one of its parts. It
// reads no rows, so only Verify can say that they are right. Its error matches
// ErrRefused where the path records no table.
func Inspect(ctx context.Context, path string) (Description, error) {
	found, err := record.Inspect(ctx, path)
	if err != nil {
		return Description{}, err
	}
	r := found.Record
	d := Description{
		Definition: definitionOf(r.Definition), InputSHA256: r.InputSHA256,
		Format: found.Format.Traits().Name,
		Type:   r.Type, Compression: r.Compression, Encoding: r.Encoding, NoHeader: r.NoHeader,
		Rows: found.Rows, TableRows: r.TableRows, Bytes: found.Bytes,
		Files: found.Files, Parts: r.Parts,
	}
	if !found.IsFolder {
		d.Part = r.Part
	}
	return d, nil
}

// definitionOf is the inverse of Definition.spec.
func definitionOf(spec definition.Spec) Definition {
	d := Definition{
		Family: spec.Family, Formula: spec.Formula, Sum: (*Sum)(spec.Sum),
		Axes: spec.Axes, Mod: spec.Mod, With: spec.With,
	}
	if p := spec.Process; p != nil {
		d.Process = &Process{Blocks: p.Blocks, Start: p.Start, Struck: p.Struck, Inverse: p.Inverse}
	}
	return d
}
