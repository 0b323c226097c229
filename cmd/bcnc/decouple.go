package main

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/internal/plant"
	"bcnc/internal/rules"
	"bcnc/internal/sealed"
	"bcnc/internal/structure"
	"bcnc/stp"
)

func decoupleCommand() *cli.Command {
	return &cli.Command{
		Name:      "decouple",
		Usage:     "design and verify a feedback that gives each output an input of its own",
		ArgsUsage: "MODEL",
		Description: `The feedback u = K(x, v) has a new input for each output: V1, V2 and so on. If
there is none, the report says why, and names a looser design that works.

Examples:
  bcnc decouple plant.bcn
  bcnc decouple plant.bcn -o controller.h -o controller_test.c
  bcnc decouple plant.bcn --emit go --package control
  bcnc decouple model.bnet --outputs Apoptosis,Growth --delay --region`,
		Flags:  slices.Concat(modelFlags(), designFlags(), emitFlags(), []cli.Flag{jsonFlag(), explainFlag()}, analysisFlags()),
		Action: action(runDecouple),
	}
}

// designOptions reads designFlags.
func (j *job) designOptions() (analysis.DecoupleOptions, error) {
	opts := analysis.DecoupleOptions{
		Options: j.options, Definition: j.definition(),
		Delay: j.Bool("delay"), MaxDelay: j.Int("max-delay"), Region: j.Bool("region"),
	}
	if opts.MaxDelay < 1 {
		return opts, j.usageError("--max-delay must be at least 1")
	}
	return opts, nil
}

// mostMatrixVariables is the largest n + p for which K is given as a matrix.
const mostMatrixVariables = 16

// An outcome is a design, with all that a report on it shows.
type outcome struct {
	model
	*analysis.Design
	feedback    *plant.Feedback // nil on a no, or if none was built
	k           stp.Logical
	size        codegen.Size
	written     []string
	explanation *explanation
}

func runDecouple(j *job) error {
	opts, err := j.designOptions()
	if err != nil {
		return err
	}
	var o outcome
	if o.model, err = j.loadWithOutputs(); err != nil {
		return err
	}
	emission, err := j.emission()
	if err != nil {
		return err
	}
	opts.VerdictOnly = !emission.wanted() && len(o.States)+len(o.Outputs) > mostMatrixVariables
	if o.Design, err = analysis.Decouple(j.ctx, o.net, opts); err != nil {
		return err
	}
	if o.explanation, err = j.explain(o.Plant); err != nil {
		return err
	}
	if o.Controller != nil {
		if err = o.deliver(j, emission); err != nil {
			return err
		}
	}
	if o.Decouplable && o.Weak && o.Steered == 0 {
		j.warnf("this feedback steers nothing: it decouples the outputs only by ignoring the new inputs")
	}

	switch {
	case j.Bool("json"):
		err = printJSON(j, o.json())
	case o.Decouplable && !emission.toStdout:
		o.printYes(j)
		o.explanation.print(j)
	case !o.Decouplable && emission.toStdout:
		terminal.printf("%s%s", o.refusal(), o.relaxation(j, opts))
	case !o.Decouplable:
		j.printf("%s%s", o.refusal(), o.relaxation(j, opts))
		o.explanation.print(j)
	}
	if err == nil && !o.Decouplable {
		return errNo
	}
	return err
}

// deliver works out what the report needs of the controller, and writes its files.
func (o *outcome) deliver(j *job, e *emission) (err error) {
	f := sealed.Open(o.Controller)
	o.feedback, o.written = f, e.paths
	if len(o.States)+len(o.Outputs) <= mostMatrixVariables && len(o.Inputs) <= structure.MaxRoots {
		if o.k, err = structure.Matrix(j.ctx, f.Plant.Circuit, f.K, f.Plant.X, f.V); err != nil {
			return err
		}
	}
	if e.wanted() || !j.Bool("json") {
		o.size, err = j.emit(e, o.Controller)
	}
	return err
}

type designResult struct {
	jsonNames
	Decouplable   bool         `json:"decouplable"`
	References    []string     `json:"references,omitempty"`
	Delays        []int        `json:"delays,omitempty"`
	K             *jsonMatrix  `json:"K,omitempty"`
	Steered       *int         `json:"steered,omitempty"`
	RegionStates  string       `json:"region_states,omitempty"`
	RegionExample *assignment  `json:"region_example,omitempty"`
	Code          *codeJSON    `json:"code,omitempty"`
	Witness       *witnessJSON `json:"witness,omitempty"`
	Explain       *explanation `json:"explain,omitempty"`
}

type codeJSON struct {
	Form        string `json:"form"`
	TableBytes  int    `json:"table_bytes"`
	Gates       int    `json:"gates"`
	RegionGates int    `json:"region_gates"`
}

func (o *outcome) json() designResult {
	result := designResult{jsonNames: namesOf(o.Plant), Decouplable: o.Decouplable, Delays: o.Delays, K: matrixJSON(o.k), Explain: o.explanation}
	if !o.Decouplable {
		result.Witness = o.witnessJSON()
		return result
	}
	result.References = o.FreshNames("V", len(o.Outputs))
	if o.Weak {
		result.Steered = &o.Steered
	}
	if o.Region != nil {
		result.RegionStates, result.RegionExample = o.Region.States.String(), &assignment{o.States, o.Region.Example}
	}
	if form := map[codegen.Form]string{codegen.Table: "table", codegen.Logic: "logic"}[o.size.Form]; form != "" {
		result.Code = &codeJSON{form, o.size.TableBytes, o.size.Gates, o.size.RegionGates}
	}
	return result
}

func (o *outcome) printYes(j *job) {
	if o.feedback == nil {
		j.printf("%s: a search of every state found an input for every output vector.\n", verdict(true, "Decouplable"))
		j.printf("The feedback is large; -o FILE builds, verifies and writes it.\n")
		return
	}
	const mostOutputsShown = 8
	j.printf("%s: the feedback is verified.\n", verdict(true, "Decouplable"))
	j.printf("%s\n", strings.Join(rules.Guarantee(o.feedback, mostOutputsShown), "\n"))
	if o.Weak {
		j.printf("It steers from %s of an output and its present value, the most that any feedback can.\n", plural(o.Steered, "pair"))
	}
	if o.Region != nil {
		o.printRegion(j)
	}

	j.printf("\nFeedback (%v)", o.size)
	if lines, ok := rules.Feedback(o.feedback, mostRulesShown); ok {
		j.printf(":\n  %s\n", strings.Join(lines, "\n  "))
	} else {
		j.printf(": too long to show; -o FILE.bcn writes its rules.\n")
	}
	if columns := o.k.Cols(); columns > 0 && (columns <= mostColumnsShown || j.Bool("explain")) {
		j.printf("\nK = %v\n", o.k)
	}
	if len(o.written) > 0 {
		j.printf("\nWrote %s.\n", list(o.written, "and"))
	}
}

func (o *outcome) printRegion(j *job) {
	all := new(big.Int).Lsh(big.NewInt(1), uint(len(o.States)))
	if o.Region.States.Cmp(all) == 0 {
		j.printf("\nThe region holds every state.\n")
		return
	}
	j.printf("\nThe region holds %s of the %s", magnitude(o.Region.States), stateCount(all))
	if rule, ok := rules.Region(o.feedback); ok {
		j.printf(": those with %s\n", rule)
	} else {
		j.printf(". One of them: %s\n", assignment{o.States, o.Region.Example}.brief())
	}
}

// magnitude writes a count in full while that is short.
func magnitude(count *big.Int) string {
	if count.BitLen() <= 21 {
		return count.String()
	}
	shift := max(count.BitLen()-53, 0)
	power := math.Log2(float64(new(big.Int).Rsh(count, uint(shift)).Int64())) + float64(shift)
	if count.TrailingZeroBits() == uint(count.BitLen()-1) {
		return fmt.Sprintf("2^%.0f", power)
	}
	if math.Ceil(power)-power < 0.005 {
		return fmt.Sprintf("just under 2^%.0f", power)
	}
	return fmt.Sprintf("about 2^%.2f", power)
}
