package cases

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// An Example is a shipped model.
type Example struct {
	Name, Path, Text string
	Flags            Flags // those of the command in its opening comment, if it has one
}

// Examples returns the .bcn files of a folder, which must have some.
func Examples(folder string) (all []Example, err error) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.bcn"))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s has no models", folder)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		e := Example{Name: strings.TrimSuffix(filepath.Base(path), ".bcn"), Path: path, Text: string(text)}
		if _, rest, found := strings.Cut(e.Text, " bcnc decouple "); found {
			command, _, _ := strings.Cut(rest, "\n")
			e.Flags = strings.Fields(command)[1:]
		}
		all = append(all, e)
	}
	return all, nil
}
