//go:build !amd64 || purego

package vector

// features is empty, since this build has no assembly.
var features []feature
