package parser

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// This file holds what SBML-qual and GINML share: nodes with an id, a name and levels.

// each records the fault, if any, of reading each element.
func (n *network) each(elements iter.Seq[*element], read func(*element) *diag.Fault) {
	for e := range elements {
		if n.diags.Full() {
			return
		}
		if fault := read(e); fault != nil {
			n.diags.Add(fault)
		}
	}
}

// declareElement makes a node of an element. It goes by its id, since its name need
// not be unique; the name becomes its label.
func (n *network) declareElement(e *element, noun string) (syntax.Symbol, *diag.Fault) {
	id := e.attr("id")
	if err := names.Check(id); err != nil {
		return 0, diag.Faultf(e.pos, "this %s has no usable id: %v", noun, err)
	}
	if first, again := n.file.Lookup(id); again {
		text := n.file.Text
		return 0, diag.Faultf(e.pos, "%s %s is defined twice, on lines %d and %d", noun, diag.Clip(id), text.Line(n.file.FirstUse[first]), text.Line(e.pos))
	}
	if name := e.attr("name"); name != "" && name != id {
		if n.file.Labels == nil {
			n.file.Labels = make(map[string]string)
		}
		n.file.Labels[id] = usableName(name)
	}
	return n.file.Intern(id, e.pos), nil
}

func (n *network) unknown(at *element, noun, id string) *diag.Fault {
	return diag.Faultf(at.pos, "unknown %s %s", noun, diag.Clip(names.Quote(id))).Suggest(id, slices.Values(n.file.Names))
}

// required is the default of a level that must be given.
const required = -1

// level returns an attribute that is a number from low to high, or else absent.
// With a fault it returns low.
func (e *element) level(attr string, absent, low, high int) (int, *diag.Fault) {
	text := e.attr(attr)
	if text == "" && absent != required {
		return absent, nil
	}
	if text == "" {
		return low, diag.Faultf(e.pos, "this <%s> has no %s; give it one", e.name, attr)
	}
	level, err := strconv.Atoi(text)
	if err != nil || level < low || level > high {
		return low, diag.Faultf(e.pos, "the %s of this <%s> must be from %d to %d, but is %q", attr, e.name, low, high, diag.Clip(text))
	}
	return level, nil
}

// isTrue reads an XML Boolean.
func isTrue(text string) bool { return text == "1" || strings.EqualFold(text, "true") }
