package parser

import (
	"bytes"
	"fmt"

	"bcnc/grammar"
	"bcnc/internal/bug"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/sealed"
)

// Reformat returns the .bcn model in src in the canonical layout, as UTF-8. It
// keeps comments, parentheses and the places where a statement breaks over
// lines. Name is the file's name, for messages.
func Reformat(name string, src []byte, opts Options) ([]byte, error) {
	text, format, err := decode(name, bytes.Clone(src), opts, BCN)
	if err != nil {
		return nil, err
	}
	if format != BCN {
		return nil, fmt.Errorf("%s: only .bcn has a canonical layout, and this is %s; bcnc convert makes .bcn of it", name, format)
	}
	before, err := readText(text, nil, opts.sink())
	if err != nil {
		return nil, err
	}
	out := layOut(splitRows(sealed.Open(before)))
	if len(out) > source.MaxSize {
		return nil, source.TooLarge(name + ", once laid out")
	}
	after, err := grammar.Parse(name, string(out), nil)
	if err != nil || !syntax.SameTree(sealed.Open(before), sealed.Open(after)) {
		return nil, bug.Errorf("the new layout would change the model in %s, so it was not used", name)
	}
	return out, nil
}
