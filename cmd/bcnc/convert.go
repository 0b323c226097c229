package main

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/internal/emit/convert"
	"bcnc/internal/emit/dot"
	"bcnc/internal/front/resolve"
	"bcnc/internal/sealed"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a model as .bcn or .bnet, or its wiring as a Graphviz figure",
		ArgsUsage: "MODEL",
		Description: `Rules stay as they were written; only what the new format lacks is spelt out.
Without -o, the result goes to standard output.

Examples:
  bcnc convert model.sbml --outputs Apoptosis,Growth -o model.bcn
  bcnc convert plant.bcn -o plant.bnet
  bcnc convert model.aeon --to bnet
  bcnc convert plant.bcn --to dot | dot -Tsvg > plant.svg`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "output", Usage: "write `FILE`, which ends in .bcn, .bnet or .dot", Aliases: []string{"o"}},
			cmdline.Choice("to", "the new format, where no extension tells", "", "bcn", "bnet", "dot"),
			job.TitleFlag(),
		}, job.LoadFlags()...),
		Action: action(runConvert),
	}
}

func runConvert(j *process) error {
	path := cmp.Or(j.String("output"), "-")
	format, err := j.convertFormat(path)
	if err != nil {
		return err
	}
	if format == "dot" {
		return j.drawWiring(path)
	}
	file, opts, err := j.Read()
	if err != nil {
		return err
	}
	resolved, err := resolve.New(sealed.Open(file), resolve.Options(opts))
	if err != nil {
		return err
	}
	var text []byte
	var losses []string
	if format == "bnet" {
		text, losses, err = convert.BNet(resolved)
	} else {
		text, err = convert.BCN(resolved)
	}
	if err == nil {
		err = j.writeText(path, text)
	}
	if err != nil {
		return err
	}
	for _, loss := range losses {
		j.Warnf("%s", loss)
	}
	return nil
}

func (j *process) drawWiring(path string) error {
	m, err := j.Load()
	if err != nil {
		return err
	}
	return j.write(path, func(w io.Writer) error { return dot.Write(w, m.Plant, j.String("title")) })
}

// convertFormat returns the format that --to and the output's extension ask for.
func (j *process) convertFormat(path string) (string, error) {
	asked, extension := j.String("to"), strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if extension == "gv" { // what Graphviz itself prefers
		extension = "dot"
	}
	switch known := slices.Contains([]string{"bcn", "bnet", "dot"}, extension); {
	case known && asked != "" && asked != extension:
		return "", j.UsageError("--to %s contradicts the extension of %s", asked, path)
	case known:
		return extension, nil
	case asked == "" && path != "-":
		return "", j.UsageError("cannot tell a format from %s: end it in .bcn or .bnet, or in .dot for a figure, or add --to", path)
	}
	return cmp.Or(asked, "bcn"), nil
}

func (j *process) writeText(path string, text []byte) error {
	return j.write(path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

// write replaces the file at path, or prints if path is "-".
func (j *process) write(path string, write func(io.Writer) error) error {
	if path == "-" {
		return write(j.Out)
	}
	return j.WriteFiles(job.File{Path: path, Write: write})
}
