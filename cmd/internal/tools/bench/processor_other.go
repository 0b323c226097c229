//go:build !linux

package main

import "time"

// limitProcessorTime leaves the process to the limit on elapsed time.
func limitProcessorTime(int, time.Duration) {}
