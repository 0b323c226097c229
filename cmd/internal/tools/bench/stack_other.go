//go:build !linux && !darwin

package main

// raiseStackLimit has nothing to do where a program sets its own stack size.
func raiseStackLimit() error { return nil }
