package parser

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
)

// isArchive reports whether a file is, or by its extension should be, a zip archive.
func isArchive(name, start string) bool {
	return strings.HasPrefix(start, "PK\x03\x04") || extension(name) == ".zginml" && !strings.Contains(start, "<gxl")
}

// unpackGINML returns the model in a GINsim archive. Nothing is written to disk.
func unpackGINML(name string, data []byte) ([]byte, error) {
	damaged := func(err error) error {
		return fmt.Errorf("%s: the archive is damaged: %s; download it or save it from GINsim again", name, strings.TrimPrefix(err.Error(), "zip: "))
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	entry, err := modelEntry(archive.File)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if entry.UncompressedSize64 > source.MaxSize {
		return nil, source.TooLarge(name + ": once unpacked")
	}
	content, err := entry.Open() // which fails on reading more than the stated size
	if err != nil {
		return nil, damaged(err)
	}
	defer content.Close()
	if data, err = io.ReadAll(content); err != nil {
		return nil, damaged(fmt.Errorf("%w in %s", err, path.Base(entry.Name)))
	}
	return data, nil
}

// modelEntry returns the entry that holds the model. GINsim's own paths win over any copy.
func modelEntry(entries []*zip.File) (*zip.File, error) {
	const graph, earlyGraph = "regulatoryGraph.ginml", "ginml"
	at := func(pattern string) func(string) bool {
		return func(name string) bool {
			matches, _ := path.Match(pattern, name)
			return matches
		}
	}
	anywhere := func(name string) bool { return path.Base(name) == graph || path.Base(name) == earlyGraph }
	// The last two are for an archive that was unpacked and packed again.
	for _, fits := range []func(string) bool{at(earlyGraph), at("GINsim-data/" + graph), at(graph), at("*/GINsim-data/" + graph), anywhere} {
		found := slices.DeleteFunc(slices.Clone(entries), func(f *zip.File) bool {
			return f.FileInfo().IsDir() || !fits(path.Clean(strings.ReplaceAll(f.Name, `\`, "/")))
		})
		if len(found) > 1 {
			return nil, fmt.Errorf("the archive holds several models, such as %q and %q; unpack it, and give the one to read", diag.Clip(found[0].Name), diag.Clip(found[1].Name))
		}
		if len(found) == 1 {
			return found[0], nil
		}
	}
	return nil, errors.New("the file is compressed, but is no GINsim model, since it holds no " + graph + "; unpack it, or export the model as text")
}
