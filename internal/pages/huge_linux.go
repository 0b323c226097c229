package pages

import "syscall"

// preferHuge marks every huge page that the range overlaps. The advice changes
// no content, so neighbours may share it, and a refusal only costs time.
func preferHuge(address, size uintptr) {
	const hugePage = 2 << 20
	from, to := address&^(hugePage-1), (address+size+hugePage-1)&^(hugePage-1)
	syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}
