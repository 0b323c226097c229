//go:build !linux

package pages

func preferHuge(address, size uintptr) {}
