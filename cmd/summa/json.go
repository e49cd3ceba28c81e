package main

import (
	"encoding/json"
	"errors"
	"os"
	"strings"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/table"
)

// This file holds what --json prints. Scripts rely on the names of its fields.

// printJSON prints one line, and leaves the < and > of formulas as they are.
func printJSON(value any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

type familyJSON struct {
	Name    string   `json:"name"`
	Title   string   `json:"title"`
	Axes    []string `json:"axes"`
	Formula string   `json:"formula"`
	Layout  string   `json:"layout,omitempty"`
	Example string   `json:"example"`
	Schemes []string `json:"schemes"`
	OEIS    bool     `json:"oeis"`
	Of      string   `json:"of,omitempty"`
}

func familiesAsJSON(families []catalog.Family) []familyJSON {
	listed := make([]familyJSON, len(families))
	for i, f := range families {
		listed[i] = familyJSON{
			Name: f.Name, Title: f.Title, Axes: f.Axes, Formula: f.Formula, Layout: f.Layout, Example: f.Example,
			Schemes: append([]string{"auto"}, f.Schemes...), OEIS: f.OEIS, Of: f.Of,
		}
	}
	return listed
}

type verdictJSON struct {
	Path string `json:"path"`
	OK   bool   `json:"ok"`
	// Status is the exit status that this path alone would give.
	Status int `json:"status"`
	// Errors are the lines of the report, or why there is none.
	Errors   []string `json:"errors"`
	Warnings []string `json:"warnings"`
	// The rest is there only for a path that is right.
	Rows   *int64 `json:"rows,omitempty"`
	Files  int    `json:"files,omitempty"`
	Parts  int    `json:"parts,omitempty"`
	Column string `json:"column,omitempty"`
	Start  string `json:"start,omitempty"`
}

func verdictAsJSON(path string, v table.Verdict, err error) verdictJSON {
	if err == nil {
		return verdictJSON{
			Path: path, OK: true, Errors: []string{}, Warnings: append([]string{}, v.Warnings...),
			Rows: &v.Rows, Files: v.Files, Parts: v.Parts, Column: v.Column, Start: v.Start,
		}
	}
	status := statusFailed
	if errors.Is(err, table.ErrRefused) {
		status = statusRefused
	}
	return verdictJSON{Path: path, Status: status, Errors: strings.Split(err.Error(), "\n"), Warnings: []string{}}
}
