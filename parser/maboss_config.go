package parser

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
)

// A bndConfig holds the values of a MaBoSS model's parameters, from its .cfg file.
type bndConfig struct {
	name   string // of the file; "" if there is none
	values map[string]rate
}

// configBeside reads the .cfg file of the model at path, if there is one: m.cfg or m.bnd.cfg for m.bnd.
func configBeside(path string) (config bndConfig) {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	for _, name := range []string{stem + ".cfg", stem + ".CFG", path + ".cfg"} {
		if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
			continue
		}
		_, data, err := source.ReadFile(name)
		if err != nil {
			continue
		}
		if text, err := source.Decode(name, data); err == nil {
			return bndConfig{filepath.Base(name), parameterValues(text.Content)}
		}
	}
	return config
}

// parameterValues evaluates each statement "$name = expression;". It skips the others,
// which set up a simulation, and leaves out a value that it cannot work out.
func parameterValues(content string) map[string]rate {
	values := make(map[string]rate)
	p := &bndParser{content: content}
	for p.advance(); p.token.kind != bndEnd; p.advance() {
		if name := p.token; name.kind == bndParameter {
			delete(values, name.text)
			statement := *p // a fault ends only this copy
			statement.advance()
			statement.expect("=", "")
			value := statement.attribute(name.pos)
			if statement.token.kind != bndEnd {
				statement.expect(";", "")
			}
			if statement.fault == nil {
				if r := (rateEvaluator{parameters: values, known: map[string]rate{}}).evaluate(value); r.exact {
					values[name.text] = r
				}
			}
		}
		for p.token.kind != bndEnd && p.token.text != ";" {
			p.advance()
		}
	}
	return values
}

// isSwitch reports whether a parameter is one by which pyMaBoSS makes a mutant.
func isSwitch(parameter string) bool {
	return strings.HasPrefix(parameter, "$Low_") || strings.HasPrefix(parameter, "$High_")
}

// parameters returns the values of the parameters that a node reads. A switch that has none is off.
func (r *maBoSSReader) parameters(node bndNode) map[string]rate {
	values := make(map[string]rate)
	var unset []string
	for _, attribute := range node.attributes {
		for _, t := range attribute.terms {
			if _, seen := values[t.text]; seen || t.kind != bndParameter {
				continue
			}
			if value, isSet := r.config.values[t.text]; isSet {
				values[t.text] = value
			} else if isSwitch(t.text) {
				values[t.text], unset = truthRate(false), append(unset, diag.Clip(t.text))
			}
		}
	}
	if slices.Sort(unset); len(unset) > 0 {
		cause := "no .cfg file of the model's name lies beside it"
		if r.config.name != "" {
			cause = r.config.name + " gives no value that can be read"
		}
		r.warn(node.pos, "%s is taken to be no mutant, with 0 for %s, since %s", diag.Clip(node.name), diag.Clip(strings.Join(unset, " and ")), cause)
	}
	return values
}
