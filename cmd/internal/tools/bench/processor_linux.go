package main

import (
	"time"

	"golang.org/x/sys/unix"
)

// limitProcessorTime has the system kill a process that uses more than most.
func limitProcessorTime(pid int, most time.Duration) {
	seconds := uint64((most + time.Second - 1) / time.Second)
	_ = unix.Prlimit(pid, unix.RLIMIT_CPU, &unix.Rlimit{Cur: seconds, Max: seconds}, nil) // it may have ended already
}
