package startup

import (
	"syscall"
	"unsafe"
)

// useHugePages has the next 4 MB of the heap arrive in two page faults and not a
// thousand. Go maps its heap in chunks of that size and starts at a random place
// in the first, so an allocation that is never touched skips to the second.
//
// The advice changes no memory, so it is harmless if the heap lies elsewhere.
func useHugePages() {
	const chunk, probe = 4 << 20, 40 << 10
	skipped = make([]byte, probe)
	here := uintptr(unsafe.Pointer(&skipped[0]))
	next := (here + probe + chunk - 1) &^ (chunk - 1)
	skipped = make([]byte, next-here)
	skipped = nil
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, next, chunk, syscall.MADV_HUGEPAGE)
}

// skipped forces allocations onto the heap.
var skipped []byte
