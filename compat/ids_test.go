package compat

import (
	"crypto/sha256"
	"encoding/hex"
	"path/filepath"
	"testing"

	"github.com/summa/summa/table"
)

// A pinnedID is the hash of some terms of an OEIS id, as a CSV.
type pinnedID struct {
	ID     string `json:"id"`
	SHA256 string `json:"sha256"`
}

func pinID(t *testing.T, id string) pinnedID {
	t.Helper()
	hash := sha256.New()
	// No id has an offset above 2.
	if _, err := table.Write(t.Context(), hash, table.Definition{Family: id, Axes: []string{"n=2..20"}}, table.Options{}); err != nil {
		t.Fatal(err)
	}
	return pinnedID{id, hex.EncodeToString(hash.Sum(nil))}
}

func TestReleasedIDsKeepTheirTerms(t *testing.T) {
	for _, release := range releases {
		for _, want := range readLines[pinnedID](t, filepath.Join("testdata", release, "ids.jsonl")) {
			if pinID(t, want.ID) != want {
				t.Errorf("%s has other terms than in %s", want.ID, release)
			}
		}
	}
}
