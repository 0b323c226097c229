package parser

import (
	"errors"
	"fmt"
	"strings"

	"bcnc/diagnostic"
	"bcnc/grammar"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
	"bcnc/internal/model/aiger"
	"bcnc/internal/sealed"
)

// parse keeps data: the names in the tree point into it. If onDisk, name is a path,
// and files that belong to the model may lie beside it.
func parse(name string, data []byte, onDisk bool, opts Options) (*grammar.File, error) {
	if len(data) > source.MaxSize {
		return nil, source.TooLarge(name)
	}
	named := readerNamed(extension(name)).format
	if opts.Format != "" {
		named = readerNamed(string(opts.Format)).format
	}
	mayBe := func(format Format) bool { return named == format || named == "" && opts.Format == "" }
	switch start := string(data[:min(len(data), headSize)]); {
	case mayBe(aigER) && aiger.IsBinary(data):
		return readBinaryAIGER(name, data, opts.sink())
	case mayBe(ginML) && isArchive(name, start):
		var err error
		if data, err = unpackGINML(name, data); err != nil {
			return nil, blameForeignFormat(err, name, start)
		}
		opts.Format = ginML
	}
	text, format, err := decode(name, data, opts, "")
	if err != nil {
		return nil, blameForeignFormat(err, name, string(data[:min(len(data), headSize)]))
	}
	read := readerNamed(string(format)).read
	if format == maBoSS && onDisk && strings.Contains(text.Content, "$") {
		read = configBeside(name).readMaBoSS
	}
	file, err := readText(text, read, opts.sink())
	if err == nil || errors.Is(err, limit.ErrReached) {
		return file, err
	}
	if other, sure := formatOfContent(text.Content); sure && other != format && opts.Format == "" && readsAs(text, other) {
		return nil, fmt.Errorf("%s: the extension says %s, but the content is %s; rename the file, or add Options.Format %[3]s", name, format, other)
	}
	return nil, blameForeignFormat(err, name, head(text.Content))
}

// decode returns the text of a file and its format. Presumed, if set, is the
// format unless the option, the extension or the content surely shows another.
func decode(name string, data []byte, opts Options, presumed Format) (text *source.Text, format Format, err error) {
	if text, err = source.Decode(name, data); err != nil {
		return nil, "", err
	}
	if format, err = chooseFormat(text, opts.Format, presumed); err != nil {
		return nil, "", err
	}
	mix := source.FindMix(data)
	if mix == nil {
		return text, format, nil
	}
	// A .bcn file must keep the names that it had in earlier releases.
	reading := "all of it is read as Windows-1252, which garbles the rest"
	if format != BCN {
		reading = "each character is read in the one that fits it"
		if text, err = source.Decode(name, source.Unmix(data)); err != nil {
			return nil, "", err
		}
	}
	opts.sink().Send(&diagnostic.Diagnostic{File: name, Line: mix.LegacyLine, Severity: diagnostic.Warning, Message: fmt.Sprintf(
		"the file mixes encodings, with Windows-1252 here and UTF-8 on line %d; %s; save it as UTF-8", mix.UTF8Line, reading)})
	return text, format, nil
}

// readText reads .bcn if read is nil.
func readText(text *source.Text, read func(*diag.List) *syntax.File, sink diag.Sink) (*grammar.File, error) {
	if read == nil {
		file, err := grammar.Read(text.Name, text.Content, grammar.Options(sink))
		if err != nil {
			return nil, err
		}
		return file, nil
	}
	diags := &diag.List{Text: text}
	return seal(read(diags), diags, sink)
}

// seal returns the tree that a reader built, or else the errors that it found.
func seal(tree *syntax.File, diags *diag.List, sink diag.Sink) (*grammar.File, error) {
	if diags.Failed() {
		return nil, diags.Err()
	}
	diags.Deliver(sink)
	file := grammar.File(sealed.New(tree))
	return &file, nil
}

func readsAs(text *source.Text, format Format) bool {
	file, err := readText(text, readerNamed(string(format)).read, diag.Sink{})
	return err == nil && len(sealed.Open(file).Statements) > 0
}
