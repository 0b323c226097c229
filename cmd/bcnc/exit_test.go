package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"bcnc/cmd/internal/job"
	"bcnc/internal/bug"
	"bcnc/internal/limit"
	"bcnc/internal/testkit/testenv"
)

// endless returns a command that writes until it is stopped.
func endless(t *testing.T, flags ...string) (*exec.Cmd, *strings.Builder) {
	model := filepath.Join(testenv.Root(t), "testdata", "example2.bcn")
	cmd := exec.CommandContext(t.Context(), "bcnc", append([]string{"simulate", model, "--steps", "1000000000000"}, flags...)...)
	stderr := new(strings.Builder)
	cmd.Dir, cmd.Stderr = t.TempDir(), stderr
	return cmd, stderr
}

func wantExit(t *testing.T, err error, stderr fmt.Stringer, status int, message string) {
	t.Helper()
	if got, err := statusOf(err); err != nil || got != status || !strings.Contains(stderr.String(), message) {
		t.Errorf("got status %d (%v) and %q, want %d and %q", got, err, stderr, status, message)
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix signals")
	}
	cmd, stderr := endless(t, "-o", "run.csv")
	cmd.Args = append(cmd.Args, "--timeout", "20s") // in case the signal is lost
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	files := func() []os.DirEntry {
		entries, _ := os.ReadDir(cmd.Dir)
		return entries
	}
	for tries := 0; len(files()) == 0 && tries < 10000; tries++ {
		time.Sleep(time.Millisecond)
	}
	cmd.Process.Signal(os.Interrupt)
	// A shell stops its loop only if the command has died by the signal.
	if err := cmd.Wait(); fmt.Sprint(err) != "signal: interrupt" || !strings.Contains(stderr.String(), "interrupted") {
		t.Errorf("got %v and %q", err, stderr)
	}
	if left := files(); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestTimeoutCoversLoading(t *testing.T) {
	cmd, stderr := exec.CommandContext(t.Context(), "bcnc", "compile", "-", "--timeout", "1ms"), new(strings.Builder)
	cmd.Stderr = stderr
	if _, err := cmd.StdinPipe(); err != nil { // stays open and silent
		t.Fatal(err)
	}
	wantExit(t, cmd.Run(), stderr, exitUndecided, "the time limit of 1ms")
}

func TestFailedStandardOutput(t *testing.T) {
	readOnly, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer readOnly.Close()
	cmd, stderr := endless(t)
	cmd.Stdout = readOnly
	wantExit(t, cmd.Run(), stderr, exitBad, "cannot write to standard output")
}

// silence discards standard error for the rest of a test.
func silence(t *testing.T) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	stderr := os.Stderr
	os.Stderr = null
	t.Cleanup(func() {
		os.Stderr = stderr
		null.Close()
	})
}

func TestOnlyAVerdictLooksLikeOne(t *testing.T) {
	silence(t)
	for want, end := range map[int]func() error{
		exitYes:       func() error { return nil },
		exitNo:        func() error { return job.ErrNo },
		exitBad:       func() error { return context.Canceled },
		exitUndecided: func() error { return fmt.Errorf("L: %w", limit.Errorf("too large")) },
		exitFault:     func() error { panic("a stray panic") },
	} {
		if got := conclude(end); got != want {
			t.Errorf("got status %d, want %d", got, want)
		}
	}
	if got := complain(fmt.Errorf("K: %w", bug.Errorf("a proof failed"))); got != exitFault {
		t.Errorf("an internal error gave status %d", got)
	}
	if got := complain(errors.New("internal error: x.bcn: no such file")); got != exitBad {
		t.Errorf("an error that only reads like an internal one gave status %d", got)
	}
}
