package simulate

import (
	"context"
	"fmt"
	"io"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
)

// A File can be read many times.
type File struct {
	Name string
	Open func() (io.ReadCloser, error)
}

// A stimulus is a CSV file with a column for each of some drivers, and a row for
// each time. It is read anew for every run, so its length costs no memory.
type stimulus struct {
	File
	system *System
	length int64 // in rows of values

	headerRow int // from 1
	separator rune
	header    []string

	columns  []column
	columnOf map[int]int // by driver
	clock    int         // the column that counts the steps, or -1
	dropped  map[int]reason
}

type column struct{ at, driver int }

// headerWithin is the number of rows in which the header must come: there may
// be a title above it.
const headerWithin = 50

// readStimulus checks all of a file against the drivers of a system.
func readStimulus(ctx context.Context, file File, system *System) (*stimulus, error) {
	s := &stimulus{File: file, system: system, clock: -1, columnOf: make(map[int]int), dropped: make(map[int]reason)}
	drivers := newNameIndex(plant.NamesOf(system.drivers), system.Plant)
	if err := s.findHeader(drivers); err != nil {
		return nil, err
	}
	if err := s.assignColumns(drivers); err != nil {
		return nil, err
	}
	for _, err := range s.rows() {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
		s.length++
	}
	if s.length == 0 {
		return nil, fmt.Errorf("%s: no values below the header in row %d", s.Name, s.headerRow)
	}
	return s, nil
}

// findHeader takes the first row that names a driver, split by the separator
// that gives the most such names.
func (s *stimulus) findHeader(drivers nameIndex) error {
	file, err := s.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	lines, others := newLines(file), s.system.undriven()
	for lines.row < headerWithin {
		line, err := lines.next()
		if err == io.EOF {
			break
		} else if err != nil {
			return fmt.Errorf("%s: %w", s.Name, err)
		}
		most := 0
		for _, separator := range ",;\t|" {
			cells, _ := newCSV(strings.NewReader(line), separator).Read()
			count := 0
			for i := range cells {
				// Blanks may belong to a name that the model has in quotes.
				cell := strings.TrimPrefix(cells[i], "'")
				_, isDriver := drivers.exact[cell]
				if _, isOther := others[cell]; !isDriver && !isOther {
					cell = headerName(cells[i])
				}
				if cells[i] = cell; drivers.find(cell) >= 0 {
					count++
				}
			}
			if count > most {
				most, s.header, s.separator, s.headerRow = count, cells, separator, lines.row
			}
		}
		if most > 0 {
			return nil
		}
	}
	if lines.row == 0 {
		return fmt.Errorf("%s: the file is empty", s.Name)
	}
	return fmt.Errorf("%s: row 1 must name the inputs, separated by commas, semicolons or tabs: %s",
		s.Name, diag.Clip(names.Join(plant.NamesOf(s.system.drivers))))
}

// headerName removes blanks, and the apostrophe that keeps a name as text.
func headerName(cell string) string { return strings.TrimPrefix(strings.TrimSpace(cell), "'") }

func (s *stimulus) errorAt(row, at int, format string, args ...any) error {
	place := fmt.Sprintf("%s: row %d, column %d", s.Name, row, at+1)
	if at < len(s.header) && s.header[at] != "" {
		place += " (" + names.Quote(diag.Clip(s.header[at])) + ")"
	}
	return fmt.Errorf("%s: %s", place, fmt.Sprintf(format, args...))
}

// A nameIndex finds a name as it is written, or else in any letter case or by
// its label, if that leaves no doubt.
type nameIndex struct{ exact, loose map[string]int }

func newNameIndex(all []string, p *plant.Plant) nameIndex {
	index := nameIndex{make(map[string]int, len(all)), make(map[string]int, len(all))}
	for i, name := range all {
		index.exact[name] = i
		for _, word := range append([]string{name, p.Labels[name]}, p.Synonyms[name]...) {
			word = strings.ToLower(word)
			if other, taken := index.loose[word]; taken && other != i {
				index.loose[word] = -1
			} else if word != "" {
				index.loose[word] = i
			}
		}
	}
	return index
}

// find returns the position of a name, or -1.
func (index nameIndex) find(name string) int {
	if i, ok := index.exact[name]; ok {
		return i
	}
	if i, ok := index.loose[strings.ToLower(name)]; ok {
		return i
	}
	return -1
}
