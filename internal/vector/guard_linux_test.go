package vector

import (
	"syscall"
	"testing"
	"unsafe"
)

// guarded returns zeros that end at a page which faults when it is touched.
func guarded[T any](t *testing.T, count int) []T {
	const readWrite = syscall.PROT_READ | syscall.PROT_WRITE
	page := syscall.Getpagesize()
	size := count * int(unsafe.Sizeof(*new(T)))
	end := (size + page - 1) / page * page
	memory, err := syscall.Mmap(-1, 0, end+page, readWrite, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err == nil {
		err = syscall.Mprotect(memory[end:], syscall.PROT_NONE)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Munmap(memory) })
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[end-size])), count)
}
