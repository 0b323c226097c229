package resolve

import (
	"slices"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// withFormulas returns file with a statement for each formula in opts, and one for Async.
func withFormulas(file *syntax.File, opts *Options) (*syntax.File, error) {
	if len(opts.Request)+len(opts.Require)+len(opts.Initial)+len(opts.Prefer) == 0 && !opts.Async {
		return file, nil
	}
	whole := file.Clone()
	if len(opts.Request)+len(opts.Require)+len(opts.Initial) > 0 || opts.Async { // a preference leaves the game as it is
		whole.Game = nil
	}
	if opts.Async && !file.Has(syntax.Asynchronous) {
		whole.End(whole.Begin(syntax.Asynchronous, source.Nowhere))
	}
	var content strings.Builder
	var kinds []syntax.Kind
	content.WriteString(file.Text.Content)
	for kind, formulas := range [...][]string{
		syntax.Require: opts.Require, syntax.Request: opts.Request, syntax.Initial: opts.Initial, syntax.Prefer: opts.Prefer,
	} {
		for _, text := range formulas {
			content.WriteByte('\n')
			kinds = append(kinds, syntax.Kind(kind))
			whole.Flags = append(whole.Flags, diag.Flag{Name: "--" + syntax.Kind(kind).Keyword(), Start: source.Pos(content.Len())})
			content.WriteString(source.Clean(text))
		}
	}
	var err error
	if whole.Text, err = source.New(file.Text.Name, content.String()); err != nil {
		return nil, err
	}

	p := &formula.Parser{Dialect: formula.BCN(), File: whole, Diags: whole.Diags()}
	p.Lexicon = p.Dialect.Lexicon
	p.RefIsFunction = !slices.ContainsFunc(file.Names, func(name string) bool { return names.IsWord(name, "ref") })
	for i, flag := range whole.Flags {
		p.Rename = func(name string, pos source.Pos) (string, *diag.Fault) {
			if _, known := file.Lookup(name); known {
				return name, nil
			}
			found, fault := withLabel(file, flag.Name, name)
			if fault != nil {
				fault.Pos = pos
			} else if len(found) == 1 {
				name = file.Names[found[0]]
			}
			return name, fault
		}
		text := whole.Text.Content
		if i+1 < len(whole.Flags) {
			text = text[:whole.Flags[i+1].Start-1]
		}
		p.Reset(text, flag.Start)
		if fault := readCondition(p, kinds[i]); fault != nil {
			p.Diags.Add(fault)
		}
	}
	if p.Diags.Failed() {
		return nil, p.Diags.Err()
	}
	p.Diags.Deliver(opts.Sink())
	return whole, nil
}

// readCondition reads the rest of p's text as the formula of a statement.
func readCondition(p *formula.Parser, kind syntax.Kind) *diag.Fault {
	p.SkipNewlines()
	s := p.File.Begin(kind, p.Start)
	if fault := p.Formula(); fault != nil {
		return fault
	}
	if p.SkipNewlines(); p.Kind != scan.EOF {
		return p.ExpectedOperator()
	}
	if fault := p.Check(s); fault != nil {
		return fault
	}
	p.File.End(s)
	return nil
}
