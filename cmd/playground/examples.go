package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"bcnc/cmd/playground/internal/session"
)

// An example is a shipped model, as the menu offers it.
type example struct {
	Group    string           `json:"group"`
	Path     string           `json:"path"` // below testdata
	Title    string           `json:"title"`
	Text     string           `json:"text"`
	Settings session.Settings `json:"settings"`
}

// shelves are the folders of testdata that hold examples, in the order of the menu.
var shelves = []struct{ folder, group string }{{".", "First steps"}, {"plants", "Small plants"}, {"machines", "Machines"}}

func findExamples(root string) (all []example, err error) {
	testdata := os.DirFS(filepath.Join(root, "testdata"))
	for _, shelf := range shelves {
		for _, pattern := range []string{"*.bcn", "*.bnet"} {
			paths, _ := fs.Glob(testdata, path.Join(shelf.folder, pattern)) // the pattern is well formed
			for _, name := range paths {
				text, err := fs.ReadFile(testdata, name)
				if err != nil {
					return nil, err
				}
				e := example{Group: shelf.group, Path: name, Text: string(text)}
				if err := e.readHeader(); err != nil {
					return nil, fmt.Errorf("testdata/%s: %w", name, err)
				}
				all = append(all, e)
			}
		}
	}
	return all, nil
}

// readHeader reads the comment that opens the example. Its first phrase is the title,
// and its first line that starts with "bcnc decouple" gives the flags.
func (e *example) readHeader() (err error) {
	var prose []string
	for line := range strings.Lines(e.Text) {
		comment, isComment := strings.CutPrefix(line, "#")
		if comment = strings.TrimSpace(comment); !isComment {
			break
		} else if strings.HasPrefix(comment, "bcnc decouple ") {
			e.Settings, err = session.SettingsOf(comment)
			break
		}
		prose = append(prose, comment)
	}
	e.Title = strings.Join(prose, " ") + " "
	for _, stop := range []string{". ", ": ", ", "} {
		e.Title, _, _ = strings.Cut(e.Title, stop)
	}
	e.Title = strings.TrimSpace(e.Title)
	return err
}
