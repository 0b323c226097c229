package modeltest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"bcnc/compile"
	"bcnc/internal/emit/convert"
	"bcnc/internal/front/resolve"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

// Resolve reads a model as far as a conversion needs.
func Resolve(name, text string, opts compile.Options) (*resolve.Model, error) {
	file, err := parser.Parse(name, []byte(text), parser.Options{})
	if err != nil {
		return nil, err
	}
	return resolve.New(sealed.Open(file), resolve.Options(opts))
}

// Converts proves that a model keeps its meaning as .bcn, and its rules as .bnet.
func Converts(name, text string, opts compile.Options) error {
	return converts(name, text, opts, true)
}

// ConvertsToBCN proves that a model keeps its meaning as .bcn.
func ConvertsToBCN(name, text string, opts compile.Options) error {
	return converts(name, text, opts, false)
}

func converts(name, text string, opts compile.Options, bnetToo bool) error {
	original, err := Load(name, text, opts)
	if err != nil {
		return err
	}
	model, err := Resolve(name, text, opts)
	if err != nil {
		return err
	}
	bcn, err := convert.BCN(model)
	if err == nil {
		err = survivesBCN(original, string(bcn))
	}
	if err != nil {
		return fmt.Errorf("%s as .bcn: %w\n%.2000s", name, err, bcn)
	}
	// A game with no latch has no rule to write, and random signals may become probabilities.
	if !bnetToo || len(original.States) == 0 || len(original.DeclaredRandom()) > 0 {
		return nil
	}
	bnet, _, err := convert.BNet(model)
	if err == nil {
		err = survivesBNet(original, string(bnet))
	}
	if err != nil {
		return fmt.Errorf("%s as .bnet: %w\n%.2000s", name, err, bnet)
	}
	return nil
}

func survivesBCN(original *plant.Plant, text string) error {
	converted, err := Load("converted.bcn", text, compile.Options{})
	if err != nil {
		return err
	}
	if !slices.Equal(original.Inputs, converted.Inputs) || !slices.Equal(original.States, converted.States) ||
		!slices.Equal(original.Outputs, converted.Outputs) || len(original.Require) != len(converted.Require) {
		return errors.New("the declarations differ")
	}
	if len(original.U)+len(original.E)+len(original.W)+len(original.X) <= 12 && len(original.V) <= 12 && Tables(original) != Tables(converted) {
		return errors.New("the truth tables differ")
	}
	return SameRules(original, converted)
}

// survivesBNet matches variables by their place, since some may have new names.
func survivesBNet(original *plant.Plant, text string) error {
	var inputs []string
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for _, line := range lines[min(len(lines), 1+len(original.States)):] {
		input, _, _ := strings.Cut(line, ",")
		inputs = append(inputs, input)
	}
	converted, err := Load("converted.bnet", text, compile.Options{Inputs: inputs})
	if err != nil {
		return err
	}
	signals := slices.Concat(original.Inputs, original.Externals, original.Disturbances[:original.NamedW()])
	if len(converted.Inputs) != len(signals) || len(converted.States) != len(original.States) {
		return errors.New("the numbers of inputs and states differ")
	}
	renamed := *converted
	renamed.Inputs, renamed.States = signals, original.States
	rules := *original // .bnet cannot say that one state moves at a time
	rules.Next = original.Rules()
	return SameRules(&rules, &renamed)
}
