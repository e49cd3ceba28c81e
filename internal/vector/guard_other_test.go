//go:build !linux

package vector

import "testing"

func guarded[T any](_ *testing.T, count int) []T { return make([]T, count) }
