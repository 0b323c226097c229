//go:build linux || darwin

package main

import "syscall"

// raiseStackLimit gives the peers the largest stack allowed. BuDDy recurses deeply.
func raiseStackLimit() error {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_STACK, &limit); err != nil {
		return err
	}
	limit.Cur = limit.Max
	return syscall.Setrlimit(syscall.RLIMIT_STACK, &limit)
}
