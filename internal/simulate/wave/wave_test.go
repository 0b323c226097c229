package wave

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/internal/testkit/testenv"
)

// traceOf returns a trace with a string of digits for each signal: its values less Low.
func traceOf(signals []Signal, levels ...string) Trace {
	return Trace{Title: "a <test>", Signals: signals, Steps: int64(len(levels[0]) - 1), Run: func(visit func(int64, []int64) error) error {
		values := make([]int64, len(levels))
		for t := range len(levels[0]) {
			for i := range values {
				values[i] = signals[i].Low + int64(levels[i][t]-'0')
			}
			if err := visit(int64(t), values); err != nil {
				return err
			}
		}
		return nil
	}}
}

// awkward is a trace of several bands, whose names mean something to each format.
func awkward() (Trace, []string) {
	signals := []Signal{
		{Name: "=1+1", Kind: Input}, {Name: "t", Kind: Input},
		{Name: `<a href="x">&`, Kind: State}, {Name: "$end b[3]", Kind: State}, {Name: "a,\x1bb", Kind: Output},
	}
	levels := make([]string, len(signals))
	for i := range levels {
		for t := range 230 {
			levels[i] += strconv.Itoa(t * t / (i + 3) % 2)
		}
	}
	return traceOf(signals, levels...), levels
}

func render(t *testing.T, write func(io.Writer, Trace) error, tr Trace) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text, tr); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func same[T any](t *testing.T, what string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func narrowText(w io.Writer, tr Trace) error { return Text(w, tr, 20, false) }

func TestText(t *testing.T) {
	tr := traceOf([]Signal{{Name: "弁", Kind: Input}, {Name: "bad", Kind: Violation}}, "0110000000000001", "0010000000000000")
	same(t, "text", `a <test>

t    0    5
弁   ▁▆▆▁▁▁▁▁▁▁

bad  ··x·······

t    10   15
弁   ▁▁▁▁▁▆

bad  ······
`, render(t, narrowText, tr))
}

func TestCSV(t *testing.T) {
	tr, levels := awkward()
	rows, err := csv.NewReader(strings.NewReader(render(t, CSV, tr))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	same(t, "header", []string{"t_", "'=1+1", "t", `<a href="x">&`, "$end b[3]", "a,\x1bb"}, rows[0])
	got := make([]string, len(levels))
	for _, row := range rows[1:] {
		for i, cell := range row[1:] {
			got[i] += cell
		}
	}
	same(t, "levels", levels, got)
}

func TestSVGSqueezesALongRun(t *testing.T) {
	const steps = 1999
	tr := Trace{Signals: []Signal{{Name: "Timer", Kind: State, Integer: true, High: 999}}, Steps: steps}
	tr.Run = func(visit func(int64, []int64) error) (err error) {
		for now := int64(0); now <= steps && err == nil; now++ {
			err = visit(now, []int64{min(now, 999)})
		}
		return err
	}
	picture := render(t, SVG, tr)
	bands, labels := strings.Count(picture, "<g transform"), strings.Count(picture, `class="value"`)
	if bands != mostBands || labels > 60 || !strings.Contains(picture, ">999</text>") {
		t.Errorf("%d bands and %d labels in:\n%s", bands, labels, picture)
	}
}

// TestSVG reads the levels back from the lines of the picture.
func TestSVG(t *testing.T) {
	tr, levels := awkward()
	var picture struct {
		Title string `xml:"title"`
		Bands []struct {
			Signals []struct {
				Name  string `xml:"text"`
				Paths []struct {
					D string `xml:"d,attr"`
				} `xml:"path"`
			} `xml:"g"`
		} `xml:"g"`
	}
	if err := xml.Unmarshal([]byte(render(t, SVG, tr)), &picture); err != nil {
		t.Fatal(err)
	}
	same(t, "title", tr.Title, picture.Title)
	got, segment := make([]string, len(levels)), regexp.MustCompile(`(\d+)H(\d+)`)
	for _, band := range picture.Bands {
		for i, signal := range band.Signals {
			same(t, "name", strings.ReplaceAll(tr.Signals[i].Name, "\x1b", "�"), signal.Name)
			left := 0
			for _, match := range segment.FindAllStringSubmatch(signal.Paths[1].D, -1) {
				y, _ := strconv.Atoi(match[1])
				right, _ := strconv.Atoi(match[2])
				const rowHeight = booleanSwing + rowGap
				middle := i*rowHeight + int(tr.Signals[i].Kind-Input)*groupGap + rowHeight/2
				got[i] += strings.Repeat(map[bool]string{false: "0", true: "1"}[y < middle], (right-left)/(plotWidth/longestBand))
				left = right
			}
		}
	}
	same(t, "levels", levels, got)
}

// readVCD returns the names in a dump, and the values of each, written one after another.
func readVCD(text string) (names, levels []string) {
	index, now := make(map[string]int), 0
	var values []string
	signed := make(map[string]bool)
	for line := range strings.Lines(text) {
		switch fields := strings.Fields(line); {
		case len(fields) >= 6 && fields[0] == "$var":
			index[fields[3]], signed[fields[3]] = len(names), fields[1] == "integer"
			names, levels, values = append(names, fields[4]), append(levels, ""), append(values, "x")
		case line[0] == '#':
			next, _ := strconv.Atoi(fields[0][1:])
			for i := range levels {
				levels[i] += strings.Repeat(values[i], next-now)
			}
			now = next
		case line[0] == '0' || line[0] == '1':
			values[index[fields[0][1:]]] = line[:1]
		case line[0] == 'b':
			value, _ := strconv.ParseInt(fields[0][1:], 2, 64)
			if signed[fields[1]] {
				value = int64(int32(value))
			}
			values[index[fields[1]]] = fmt.Sprint(value, " ")
		}
	}
	return names, levels
}

// checkVCD reads the dump of a trace back, as it is and through GTKWave's converters.
func checkVCD(t *testing.T, tr Trace, names, levels []string) {
	dump := render(t, VCD, tr)
	check := func(t *testing.T, dump string) {
		gotNames, gotLevels := readVCD(dump)
		same(t, "names", names, gotNames)
		same(t, "levels", levels, gotLevels)
	}
	check(t, dump)

	t.Run("through GTKWave", func(t *testing.T) {
		vcd, fst := filepath.Join(t.TempDir(), "a.vcd"), filepath.Join(t.TempDir(), "a.fst")
		err := errors.Join(os.WriteFile(vcd, []byte(dump), 0o666), exec.Command(testenv.Program(t, "vcd2fst"), vcd, fst).Run())
		back, readErr := exec.Command(testenv.Program(t, "fst2vcd"), fst).Output()
		if err := errors.Join(err, readErr); err != nil {
			t.Fatal(err)
		}
		check(t, string(back))
	})
}

func TestVCD(t *testing.T) {
	tr, levels := awkward()
	tr.Notes = []string{"$end\n#7 is held"}
	checkVCD(t, tr, []string{"=1+1", "t", `<a_href="x">&`, "_end_b_3", "a,_b"}, levels)
}

func TestIntegersAndMarks(t *testing.T) {
	tr := traceOf([]Signal{
		{Name: "Tilt", Kind: State, Integer: true, Low: -2, High: 3},
		{Name: "Level", Kind: Output, Integer: true, Low: 4, High: 9},
		{Name: "Level", Kind: Waiver},
		{Name: "broken", Kind: BrokenAssumption},
	}, "0125", "0055", "0100", "0001")
	tr.Title, tr.Notes = "", []string{"Wind is held."}

	same(t, "text", `t             0   1   2   3
Tilt          ▁▁▁▁▂▂▂▂▃▃▃▃▆▆▆▆
              -2  -1  0   3

Level         ▁▁▁▁▁▁▁▁▆▆▆▆▆▆▆▆
              4       9

Level_waived  ····~~~~········
broken        ············xxxx

Wind is held.
`, render(t, func(w io.Writer, tr Trace) error { return Text(w, tr, 80, false) }, tr))
	same(t, "CSV", "t,Tilt,Level,Level_waived,broken\n0,-2,4,0,0\n1,-1,4,1,0\n2,0,9,0,0\n3,3,9,0,1\n", render(t, CSV, tr))
	second := `},{"t":1,"states":{"Tilt":-1},"outputs":{"Level":4},"waived":{"Level":1},"broken":0},{`
	if got := render(t, JSON, tr); !json.Valid([]byte(got)) || !strings.Contains(got, second) {
		t.Errorf("the JSON is %s, and should hold %s", got, second)
	}
	checkVCD(t, tr, []string{"Tilt", "Level", "Level_waived", "broken"}, []string{"-2 -1 0 3 ", "4 4 9 9 ", "0100", "0001"})

	picture := render(t, SVG, tr)
	for _, want := range []string{`d="M0 50H48V43H96V36H144V15H192"`, `y="46">-2</text>`, `class="waived"`, "Wind is held."} {
		if !strings.Contains(picture, want) {
			t.Errorf("the picture lacks %s:\n%s", want, picture)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestWriteErrors(t *testing.T) {
	tr, _ := awkward()
	for i, write := range []func(io.Writer, Trace) error{narrowText, CSV, SVG, VCD, JSON} {
		same(t, fmt.Sprint("writer ", i), true, errors.Is(write(brokenWriter{}, tr), io.ErrClosedPipe))
	}
}
