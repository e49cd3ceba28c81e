// Package compat holds the tests that keep summa's promises to its users: what a
// release wrote still verifies and resumes, and what it exported still exists.
//
// Each folder under testdata is named for a released commit, and was made by
// that commit. Nothing in it may change. scripts/pin-release makes the next one.
package compat
