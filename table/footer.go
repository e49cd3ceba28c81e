package table

import "github.com/summa/summa/internal/definition"

const (
	// formatVersion changes when a reader of older files would misread a new one.
	formatVersion = 1
	// splitVersion changes when the same table would be cut into other parts.
	splitVersion = 1
)

// footer is the JSON under the key "summa" of a Parquet file, and in the
// dot-file beside a text part.
type footer struct {
	Format int `json:"format"`
	// Definition has its defaults filled in, and its axes in order.
	Definition definition.Spec `json:"definition"`
	// InputSHA256 identifies the entries that a process read from a file.
	InputSHA256 string `json:"input_sha256,omitempty"`
	Part        int    `json:"part"` // from 1
	Parts       int    `json:"parts"`
	Split       int    `json:"split"`
	FirstRow    int64  `json:"first_row"` // from 0
	Rows        int64  `json:"rows"`
	TableRows   int64  `json:"table_rows"`
	Type        string `json:"type,omitempty"`        // Parquet only
	Compression string `json:"compression,omitempty"` // Parquet only
	Length      int64  `json:"length,omitempty"`      // the bytes of a text part
}
