// Package record is what a written file says of itself: which table it holds, and
// which rows of it. A file verifies, and a folder resumes, by its record alone.
//
// The record is JSON. A format that has room for it holds it in the file. For any
// other format, a part has a sidecar: a dot-file beside it.
package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/refusal"
)

// Version changes when a reader of older records would misread a new one.
const Version = 1

// maxBytes is far more than a definition's few expressions need.
const maxBytes = 1 << 20

var errNotJSON = errors.New("the footer is damaged: it is not summa's JSON")

// A Record describes one file. Its field names are part of the file format.
type Record struct {
	Format int `json:"format"` // the Version
	// Definition has its defaults filled in, and its axes in order.
	Definition definition.Spec `json:"definition"`
	// InputSHA256 identifies the entries that a process read from a file.
	InputSHA256 string `json:"input_sha256,omitempty"`
	Part        int    `json:"part"` // from 1
	Parts       int    `json:"parts"`
	Split       int    `json:"split"`     // the version of the rule that cut the parts
	FirstRow    int64  `json:"first_row"` // from 0
	Rows        int64  `json:"rows"`
	TableRows   int64  `json:"table_rows"`
	// Type, Compression and Encoding are those of the format.Schema.
	Type        string `json:"type,omitempty"`
	Compression string `json:"compression,omitempty"`
	Encoding    string `json:"encoding,omitempty"`
	// NoHeader is set for a CSV part that has no header.
	NoHeader bool `json:"no_header,omitempty"`
	// Length is the bytes of the file, where the record is in a sidecar.
	Length int64 `json:"length,omitempty"`
}

// Lazily returns a function that encodes the record of a part, for format.Schema.Record.
// A record is not known until its table is prepared.
func Lazily(recordOf func(part int) Record, part int) func() ([]byte, error) {
	return func() ([]byte, error) { return json.Marshal(recordOf(part)) }
}

// Decode reads a record, and checks it as far as it can alone. Its error is a
// refusal only for a record of a later Version.
func Decode(encoded []byte) (Record, error) {
	// A later version may change any other field, so it is read alone.
	var version struct{ Format int }
	if len(encoded) > maxBytes || json.Unmarshal(encoded, &version) != nil {
		return Record{}, errNotJSON
	}
	if version.Format > Version {
		return Record{}, refusal.Errorf(
			"it was written by a newer summa, in format %d; this one reads format %d, so upgrade it",
			version.Format, Version)
	}
	var r Record
	if json.Unmarshal(encoded, &r) != nil || r.Format < 1 {
		return Record{}, errNotJSON
	}
	if !r.hasSoundRows() {
		return Record{}, fmt.Errorf("the footer is damaged: part %d of %d cannot hold %d rows from row %d of %d",
			r.Part, r.Parts, r.Rows, r.FirstRow, r.TableRows)
	}
	isUnknown := func(name string) bool { return name != format.ColumnDigits && name != format.ColumnLog10 }
	if with := r.Definition.With; len(with) > 2 || slices.ContainsFunc(with, isUnknown) {
		return Record{}, errors.New("the footer is damaged: it names extra columns that summa does not write")
	}
	return r, nil
}

func (r *Record) hasSoundRows() bool {
	switch {
	case r.Part < 1 || r.Part > r.Parts:
		return false
	case r.FirstRow < 0 || r.FirstRow > r.TableRows || r.Rows < 0 || r.Rows > r.TableRows-r.FirstRow:
		return false
	case r.Part == 1 && r.FirstRow != 0:
		return false
	}
	return r.Part < r.Parts || r.FirstRow+r.Rows == r.TableRows
}
