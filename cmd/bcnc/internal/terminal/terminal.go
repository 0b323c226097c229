// Package terminal is the process's standard output and error: results, messages,
// colour, and one line of progress.
package terminal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"bcnc/internal/emit/show"
)

// Stdout keeps its first error, so a command can print freely and check once.
var Stdout = bufio.NewWriterSize(results{}, 32<<10)

// Answering is set once a result has left the process. From then on a slow
// reader, such as a pager, does not count against the time limit.
var Answering atomic.Bool

type results struct{}

func (results) Write(p []byte) (int, error) {
	if !Answering.Swap(true) {
		Stderr.EndProgress()
	}
	n, err := os.Stdout.Write(p)
	if err != nil {
		err = fmt.Errorf("cannot write to standard output: %w", errors.Unwrap(err))
	}
	return n, err
}

// Interim is standard output for results that come while the work goes on. It has
// no buffer, and the line of progress comes back below what it prints.
var Interim io.Writer = interim{}

type interim struct{}

func (interim) Write(p []byte) (int, error) {
	if isTerminal(os.Stdout) {
		return Stderr.writeTo(os.Stdout, p)
	}
	return os.Stdout.Write(p)
}

// A colour is the parameter of an ANSI graphics code.
type colour string

const (
	red    colour = "1;31"
	green  colour = "1;32"
	yellow colour = "1;33"
)

// paint colours text that is bound for f, if f shows colour.
func paint(f *os.File, c colour, text string) string {
	if !HasColour(f) {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

// PaintVerdict colours the opening words of a report that is bound for f.
func PaintVerdict(f *os.File, yes bool, words string) string {
	if yes {
		return paint(f, green, words)
	}
	return paint(f, red, words)
}

// HasColour reports whether f is a terminal on which colour is wanted.
func HasColour(f *os.File) bool {
	// The old Windows console would show the codes themselves.
	understood := runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "" || os.Getenv("TERM") != ""
	return understood && os.Getenv("NO_COLOR") == "" && isTerminal(f)
}

func isTerminal(f *os.File) bool { return os.Getenv("TERM") != "dumb" && term.IsTerminal(int(f.Fd())) }

// Width returns the columns of the terminal at f, or show.PageWidth if it is none.
func Width(f *os.File) int {
	if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
		return columns
	}
	return show.PageWidth
}

// Stderr is standard error, which messages share with one line of progress.
// That line is drawn here because the usual progress bar library links
// net/http, which nearly doubles the time that an empty program takes to run.
var Stderr = new(console)

type console struct {
	mu             sync.Mutex
	started, ended bool
	stage          string
	done           float64
	midLine        bool // the cursor is after a message, which progress would overwrite
	drawn          int  // the width of the line on screen
}

const (
	progressAfter = time.Second
	progressEvery = 100 * time.Millisecond
)

// Progress records what the job is doing. The first call starts the clock.
func (c *console) Progress(stage string, done float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stage, c.done = stage, done
	if !c.started && isTerminal(os.Stderr) {
		start := time.Now()
		time.AfterFunc(progressAfter, func() {
			for c.draw(time.Since(start)) {
				time.Sleep(progressEvery)
			}
		})
	}
	c.started = true
}

// draw shows the progress, and reports whether there will be more.
func (c *console) draw(elapsed time.Duration) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.ended && !c.midLine {
		line := fmt.Sprintf("%.*s", Width(os.Stderr)-1, progressLine(c.stage, c.done, elapsed))
		fmt.Fprintf(os.Stderr, "\r%-*s", c.drawn, line)
		c.drawn = max(c.drawn, utf8.RuneCountInString(line))
	}
	return !c.ended
}

func progressLine(stage string, done float64, elapsed time.Duration) string {
	const cells = 20
	line := fmt.Sprintf("%v  %s", elapsed.Truncate(time.Second), stage)
	if done >= 0 {
		done = min(done, 1)
		line += fmt.Sprintf("  [%-*s] %d%%", cells, strings.Repeat("=", int(done*cells)), int(done*100))
	}
	return line
}

func (c *console) erase() {
	if c.drawn > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", c.drawn, "")
		c.drawn = 0
	}
}

// EndProgress removes the progress line for good.
func (c *console) EndProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ended = true
	c.erase()
}

// Stage returns what the job is doing.
func (c *console) Stage() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stage
}

// Write puts a message where the progress line was.
func (c *console) Write(message []byte) (int, error) { return c.writeTo(os.Stderr, message) }

func (c *console) writeTo(f *os.File, text []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	c.midLine = !bytes.HasSuffix(text, []byte("\n"))
	return f.Write(text)
}

// Printf writes a message.
func (c *console) Printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }
