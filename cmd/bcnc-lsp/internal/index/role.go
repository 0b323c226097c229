package index

import (
	"slices"

	"bcnc/internal/front/syntax"
)

// Defines reports whether the name gets its meaning at u: from a rule, or by being
// declared a signal. A state, memory or output line only adds to that.
func (u *Use) Defines() bool {
	return u.Target != nil && !slices.Contains([]syntax.Kind{syntax.States, syntax.Memory, syntax.Outputs}, u.Target.Kind)
}

// Definitions returns where n is defined. An array may be so in several places. For
// a name that is not, such as an undeclared input, it returns the first use.
func (n *Name) Definitions() (definitions []*Use) {
	for _, u := range n.Uses {
		if u.Defines() {
			definitions = append(definitions, u)
		}
	}
	if definitions == nil {
		return n.Uses[:1]
	}
	return definitions
}

// Roles returns the kinds of statement that would declare n, in their usual order,
// with Let, Const and For. It returns none for a name that is unknown.
func (n *Name) Roles(listsInputs bool) (roles []syntax.Kind) {
	for _, u := range n.Uses {
		switch t := u.Target; {
		case t == nil:
		case t.Kind != syntax.Rule:
			roles = append(roles, t.Kind)
		case t.Primed:
			roles = append(roles, syntax.States)
		default:
			roles = append(roles, syntax.Outputs)
		}
	}
	if roles == nil && !listsInputs && !n.IsArray {
		return []syntax.Kind{syntax.Inputs}
	}
	slices.Sort(roles)
	return slices.Compact(roles)
}

// ListsInputs reports whether the text has an input line. Without one, any name
// that has no definition is an input.
func (x *Index) ListsInputs() bool {
	return slices.ContainsFunc(x.uses, func(u *Use) bool { return u.Target != nil && u.Target.Kind == syntax.Inputs })
}
