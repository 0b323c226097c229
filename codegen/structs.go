package codegen

import (
	"go/format"
	"io"
	"slices"
	"strings"

	"bcnc/codegen/internal/structs"
	"bcnc/internal/bug"
	"bcnc/internal/emit/readback"
	"bcnc/internal/model/plant"
)

// A structsPage fills the template of a controller in structs form.
type structsPage struct {
	page
	*structs.File
	isC bool

	Structs   []describedStruct
	Functions []*privateFunction // in the order of the file

	// The calls that the public functions make. Each list of tests is a conjunction.
	Rules, Idle, Step string
	Checks            []statusCheck
	Expects           []string

	LenientStep, LenientExpected string // lines of comment, if their tests are not exact
}

type describedStruct struct {
	*structs.Struct
	About string
}

type privateFunction struct {
	Name, About, Params, Body string
	Tests                     bool // it returns a Boolean
}

// A statusCheck gives a status, unless all of its tests hold.
type statusCheck struct {
	Fails, C, Go string
}

func writeStructs(w io.Writer, common page, f *plant.Feedback, l *language) error {
	file, err := structs.New(f, l.reader, common.Name)
	if err != nil {
		return err
	}
	page := &structsPage{page: common, File: file, isC: l.reader == readback.C}
	if macro := page.Macro; page.isC {
		page.About = l.comment(aboutStructs(f, page.Name+"_init", page.Name+"_step", page.Name+"_expected",
			[...]string{macro + "_OUT_OF_REGION", macro + "_BAD_REQUEST", macro + "_BROKEN_ASSUMPTION"}))
	} else {
		page.About = l.comment(aboutStructs(f, "Init", "Step", "Expected", [...]string{"OutOfRegion", "BadRequest", "BrokenAssumption"}))
	}
	page.Structs = []describedStruct{
		{file.Sensors, "what is measured: the states that are not memory, and then the externals"},
		{file.References, "what is asked of each output"},
		{file.Inputs, "what drives the plant"},
		{file.Memory, "what the controller keeps from one step to the next"},
	}
	for _, s := range page.Structs {
		for i := range s.Fields {
			s.Fields[i].Note = inert(s.Fields[i].Note)
		}
	}
	page.LenientStep, page.LenientExpected = l.comment(aboutLeniency(file.LenientAssumed)), l.comment(aboutLeniency(file.LenientAllowed))
	page.addFunctions()

	text, err := renderSigned(nil, l.structs, page)
	if err == nil && !page.isC {
		if text, err = format.Source(text); err != nil {
			return bug.Errorf("the generated Go is malformed: %v", err)
		}
	}
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

func (page *structsPage) addFunctions() {
	inRange := page.add("in_range", "whether each sensor and each part of the memory is within its range", page.InRange, nil)
	check := func(c, golang string, tests ...string) {
		if tests = present(tests...); len(tests) > 0 {
			page.Checks = append(page.Checks, statusCheck{"!" + strings.Join(tests, " || !"), page.Macro + "_" + c, golang})
		}
	}
	check("OUT_OF_REGION", "OutOfRegion", inRange, page.add("in_region", "whether the controller may be called in this state", page.InRegion, nil))
	check("BAD_REQUEST", "BadRequest",
		page.add("references_in_range", "whether each reference is within its range", page.ReferencesInRange, nil),
		page.add("requested", "whether the references meet the model's requests", page.Requested, nil))
	check("BROKEN_ASSUMPTION", "BrokenAssumption", page.add("assumed", "whether the model's assumptions can hold", page.Assumed, nil))
	check("STARTING", "Starting", page.add("ready", "whether the start-up is over", page.Ready, nil))

	page.Rules = page.add("control", "the inputs by the verified rules", page.Decide, page.Inputs)
	if page.Refuses() {
		page.Idle = page.add("rest", "each input to its value nearest 0", page.Rest, page.Inputs)
	}
	page.Step = page.add("update", "the memory to its next value, by the model's rules", page.Remember, page.Memory)
	page.Expects = present(inRange,
		page.add("step_in_range", "whether each input and each next state is within its range", page.StepInRange, nil),
		page.add("allowed", "whether the model's rules and assumptions allow the step", page.Allowed, nil))
}

func present(calls ...string) []string {
	return slices.DeleteFunc(calls, func(call string) bool { return call == "" })
}

// Refuses reports whether some status voids the proof.
func (page *structsPage) Refuses() bool {
	return slices.ContainsFunc(page.Checks, func(c statusCheck) bool { return c.Go != "Starting" })
}

// add adds a function that sets a struct, or else is a test. It returns a call of it, or
// "" if there is no such function.
func (page *structsPage) add(word, about string, f *structs.Function, sets *structs.Struct) string {
	if f == nil {
		return ""
	}
	name := "bcnc_" + word
	var params, args []string
	for _, s := range f.Params {
		param := s.Param + " *" + s.Type
		if page.isC && s == sets {
			param = s.Type + " *" + s.Param
		} else if page.isC {
			param = "const " + s.Type + " *" + s.Param
		}
		params, args = append(params, param), append(args, s.Param)
	}
	if page.isC {
		if name = "bcnc_" + page.Name + "_" + word; params == nil {
			params = []string{"void"}
		}
	}
	page.Functions = append(page.Functions, &privateFunction{name, about, strings.Join(params, ", "), f.Body, sets == nil})
	return name + "(" + strings.Join(args, ", ") + ")"
}

// UnusedByStep and UnusedByExpected return the parameters that those functions pass to no other.
func (page *structsPage) UnusedByStep() []string {
	return unused([]string{"m", "s", "r", "u"}, page.InRange, page.InRegion, page.ReferencesInRange, page.Requested, page.Assumed, page.Ready, page.Decide, page.Remember)
}

func (page *structsPage) UnusedByExpected() []string {
	return unused([]string{"m", "s", "u", "next"}, page.InRange, page.StepInRange, page.Allowed)
}

func unused(params []string, functions ...*structs.Function) []string {
	return slices.DeleteFunc(params, func(param string) bool {
		return slices.ContainsFunc(functions, func(f *structs.Function) bool {
			return f != nil && slices.ContainsFunc(f.Params, func(s *structs.Struct) bool { return s.Param == param })
		})
	})
}
