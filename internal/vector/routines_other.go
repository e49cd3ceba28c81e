//go:build !amd64 || purego

package vector

func best() CPU { return Portable }

var sets = [...]routines{Portable: portableRoutines}
