// Command bench times bcnc as a whole process beside its peers, in one run. It
// checks every answer, and prints the results as Markdown tables.
//
//	go run ./cmd/internal/tools/bench [-sets LIST] [-older BCNC] [-shared DIR]
//
// Run it from the root of the repository. It generates its own plants and builds
// the BuDDy baselines. Only the published models and games come from outside; the
// sets that need them are left out if they are missing.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A set is a group of measurements.
type set struct {
	name, title string
	needs       string // a folder under -shared, if any
	run         func(*suite) error
}

var sets = []set{
	{"start", "Start-up", "", (*suite).startUp},
	{"peel", "Plants that peel", "", (*suite).peeling},
	{"mixing", "A dense layer of XOR gates", "", (*suite).mixing},
	{"table", "The table engine", "", (*suite).tableEngine},
	{"tangled", "Plants that do not peel", "", (*suite).tangled},
	{"variants", "One more line, or another promise", "", (*suite).variants},
	{"regions", "Slow regions and many requirements", "", (*suite).regions},
	{"tanks", "Many tanks on one pump", "", (*suite).tanks},
	{"rest", "Inputs at rest", "", (*suite).rest},
	{"timers", "Machines with long timers", "", (*suite).timers},
	{"growth", "Large inputs", "", (*suite).growth},
	{"gates", "The simplifier, against ABC's dc2", "", (*suite).gates},
	{"proofs", "Proofs by ABC's pdr", "", (*suite).proofs},
	{"bbm", "Published models", modelsFolder, (*suite).published},
	{"boolnet", "A transition table", modelsFolder, (*suite).transitionTable},
	{"settle", "Published models, under the slow promises", modelsFolder, (*suite).settle},
	{"actuators", "The search for actuators", modelsFolder, (*suite).actuators},
	{"doses", "Steady doses", modelsFolder, (*suite).doses},
	{"fates", "Actuators for apoptosis or proliferation", modelsFolder, (*suite).fates},
	{"games", "Safety games", gamesFolder, (*suite).games},
}

// A suite is one run of the benchmark.
type suite struct {
	shared, plants string
	runs, sample   int
	patience       time.Duration // for one process
	processor      bool          // times and patience are processor time, of all cores together

	scratch string

	// The programs' paths. Those that are missing are empty.
	bcnc, older, abc, buddyDecouple, buddyGame, buddyDoses string

	outrun map[string]bool // each program and family in which it has run out of time
	wrong  []error
}

func main() {
	s := suite{outrun: map[string]bool{}}
	var names []string
	for _, set := range sets {
		names = append(names, set.name)
	}
	chosen := flag.String("sets", strings.Join(names, ","), "the `list` of sets to run")
	flag.StringVar(&s.bcnc, "bcnc", "", "the `program` to time (default: one built from this tree)")
	flag.StringVar(&s.older, "older", "", "an older bcnc `program`, to time beside it in the sets peel and bbm")
	flag.StringVar(&s.shared, "shared", "../shared", "the `folder` that holds "+modelsFolder+" and "+gamesFolder)
	flag.StringVar(&s.plants, "plants", "", "a `list` of folders, in which NAME.bcn stands in for the generated plant of that name")
	flag.IntVar(&s.runs, "runs", 5, "the most `times` to run a process on a generated plant; a published task is run once")
	flag.IntVar(&s.sample, "sample", 0, "take only this `many` entries of each list (default: all)")
	flag.DurationVar(&s.patience, "timeout", 10*time.Second, "how `long` to wait for one process")
	flag.BoolVar(&s.processor, "cpu", false, "count processor time in place of elapsed time, for a machine that is shared")
	flag.Parse()

	wanted := strings.Split(*chosen, ",")
	if flag.NArg() > 0 || s.runs < 1 || s.sample < 0 || slices.ContainsFunc(wanted, func(name string) bool { return !slices.Contains(names, name) }) {
		flag.Usage()
		os.Exit(2)
	}
	if err := s.run(wanted); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// run goes on past a set that fails, so that one fault does not cost all the figures.
func (s *suite) run(wanted []string) (err error) {
	if err := raiseStackLimit(); err != nil {
		return err
	}
	if s.scratch, err = os.MkdirTemp("", "bcnc-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(s.scratch)) }()
	fmt.Printf("%s/%s, %d cores, %s. Medians of up to %d runs; a process is stopped after %v.\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), s.runs, s.patience)
	if err := s.findPrograms(); err != nil {
		return err
	}
	for _, set := range sets {
		if !slices.Contains(wanted, set.name) {
			continue
		}
		fmt.Printf("\n## %s\n", set.title)
		start, folder := time.Now(), filepath.Join(s.shared, set.needs)
		if _, err := os.Stat(folder); set.needs != "" && err != nil {
			notFound(folder)
		} else if err := set.run(s); err != nil {
			s.wrong = append(s.wrong, fmt.Errorf("the set %s: %w", set.name, err))
		}
		fmt.Fprintf(os.Stderr, "bench: the set %s took %v\n", set.name, time.Since(start).Round(time.Second))
	}
	return errors.Join(s.wrong...)
}

func (s *suite) findPrograms() (err error) {
	if s.bcnc == "" {
		if s.bcnc, err = s.build("bcnc", "./cmd/bcnc"); err != nil {
			return err
		}
	}
	s.abc = installed("berkeley-abc")
	baseline := func(name string) string {
		path := s.path(name + ".exe")
		if prepare("g++", "-O2", "-o", path, filepath.Join("testdata", "bench", name+".cpp"), "-lbdd") != nil {
			notFound("g++ with BuDDy, for " + name)
			return ""
		}
		return path
	}
	s.buddyDecouple, s.buddyGame, s.buddyDoses = baseline("buddy_decouple"), baseline("buddy_game"), baseline("buddy_doses")
	return nil
}

// installed returns the path of a program, or says that it is missing and returns "".
func installed(name string) string {
	path, err := exec.LookPath(name)
	if err != nil {
		notFound(name)
	}
	return path
}

func notFound(what string) { fmt.Printf("\nNot found: %s.\n", what) }

// path returns the place of a scratch file.
func (s *suite) path(name string) string { return filepath.Join(s.scratch, name) }

// write makes a scratch file, and returns its path.
func (s *suite) write(name, text string) (string, error) {
	return s.path(name), os.WriteFile(s.path(name), []byte(text), 0o666)
}

// build compiles a Go program as go install would, and returns its path.
func (s *suite) build(name, source string) (string, error) {
	path := s.path(name + ".exe")
	command := exec.Command("go", "build", "-o", path, source)
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	_, err := outputOf(command)
	return path, err
}

// prepare runs a command that is not timed.
func prepare(words ...string) error {
	_, err := outputOf(exec.Command(words[0], words[1:]...))
	return err
}

func outputOf(command *exec.Cmd) (string, error) {
	output, err := command.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%v: %w\n%s", command, err, output)
	}
	return string(output), nil
}

// sampled returns at most count entries of a list, evenly spaced. A count of 0 takes all.
func sampled[T any](list []T, count int) []T {
	if count == 0 || count >= len(list) {
		return list
	}
	sample := make([]T, count)
	for i := range sample {
		sample[i] = list[i*len(list)/count]
	}
	return sample
}
