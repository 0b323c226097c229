package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/job"
	"bcnc/internal/bug"
	"bcnc/internal/limit"
)

const (
	exitYes       = 0
	exitNo        = 1
	exitBad       = 2
	exitUndecided = 3
	exitFault     = 70  // a fault in bcnc itself; EX_SOFTWARE in sysexits.h
	exitSignal    = 128 // plus the number of the signal, where one cannot die by it
)

// An exitStatus ends a command that has said all it has to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// conclude runs a command to its end, and returns the exit status.
func conclude(command func() error) int {
	err := func() (err error) {
		defer bug.Catch(&err)
		return command()
	}()
	return complain(cmp.Or(terminal.Stdout.Flush(), err))
}

// complain prints the error that ended a command, if any, and returns its exit status.
func complain(err error) int {
	terminal.Stderr.EndProgress()
	if err == nil {
		return exitYes
	}
	if errors.Is(err, job.ErrNo) {
		return exitNo
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	terminal.PrintError(err)
	switch {
	case errors.Is(err, bug.ErrInternal):
		terminal.Stderr.Printf("This is a fault in bcnc, and no answer about the model.\n")
		if p, ok := errors.AsType[*bug.Panic](err); ok {
			terminal.Stderr.Printf("\n%s", p.Stack)
		}
		return exitFault
	case errors.Is(err, limit.ErrReached), errors.Is(err, context.DeadlineExceeded):
		return exitUndecided
	}
	return exitBad
}

// abandon prepares any goroutine to end the process, and leaves no partial file.
// It does not wait for the work in hand, which may be blocked or unable to stop.
func abandon(reason string) {
	files.Abandon()
	terminal.Stderr.EndProgress()
	terminal.Stderr.Printf("bcnc: %s\n", reason)
}

var watching sync.Once

// watchSignals makes Ctrl-C and its kin clean up. The process then dies by the
// signal, since a shell goes on with its loop after any mere exit status.
func watchSignals() {
	received := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as SIGHUP is under nohup, and SIGINT in a script's background job
			signal.Notify(received, s)
		}
	}
	go func() {
		s := <-received
		signal.Reset()
		abandon("interrupted")
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second) // another thread may be the one to take it
		}
		number, _ := s.(syscall.Signal)
		os.Exit(exitSignal + int(number))
	}()
}
