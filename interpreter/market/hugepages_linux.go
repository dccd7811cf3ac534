package market

import (
	"syscall"
	"unsafe"
)

// preferHugePages asks the kernel to back fresh memory with large pages. With
// small ones, faulting the grid in takes about as long as parsing it.
func preferHugePages(pages []page) {
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&pages[0])), uintptr(len(pages))*unsafe.Sizeof(pages[0]))
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // only a hint
}
