package parser

import (
	"os"
	"path/filepath"
	"strings"

	"bcnc/internal/front/source"
)

// A bndConfig holds the values of a MaBoSS model's parameters, from its .cfg file.
type bndConfig struct {
	name   string // of the file; "" if there is none
	values map[string]rate
}

// configBeside reads the .cfg file that has the name of the model at path, if there is one.
func configBeside(path string) (config bndConfig) {
	for _, suffix := range []string{".cfg", ".CFG"} {
		name := strings.TrimSuffix(path, filepath.Ext(path)) + suffix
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
