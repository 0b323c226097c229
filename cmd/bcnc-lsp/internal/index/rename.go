package index

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"bcnc/cmd/internal/diagnose"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// An Edit puts Text in place of a span.
type Edit struct {
	Span
	Text string
}

// Rename returns the edits, in order, that give n the name that a user typed, with
// or without quotes. It refuses a name that would change the model.
func (x *Index) Rename(n *Name, typed string) ([]Edit, error) {
	name := strings.TrimSpace(source.Clean(typed))
	if len(name) > 1 && name[0] == '"' && name[len(name)-1] == '"' {
		name = strings.ReplaceAll(name[1:len(name)-1], `""`, `"`)
	}
	if err := names.Check(name); err != nil {
		return nil, err
	}
	if _, indices := names.SplitElement(name); indices != nil {
		return nil, errors.New("give the name without an index; an array is renamed as a whole")
	}
	if slices.ContainsFunc(x.Names, func(other *Name) bool { return other != n && other.Text == name && n.meets(other) }) {
		return nil, fmt.Errorf("the model has a name %s already", names.Literal(name))
	}
	edits := make([]Edit, len(n.Uses))
	for i, u := range n.Uses {
		edits[i] = Edit{u.Span, names.Literal(names.Element(name, u.Indices...))}
		if u.isOnlyArgument && names.IsWord(edits[i].Text, "t") { // min(t) would be a time
			edits[i].Text = `"` + name + `"`
		}
	}
	if after, err := New(diagnose.NewText(x.apply(edits))); err != nil || !x.File.IsBroken() && !sameShape(x.File, after.File) {
		return nil, fmt.Errorf("with the name %s, the model would be read in another way", names.Literal(name))
	}
	return edits, nil
}

// meets reports whether one of two names stands where the other is in force.
func (n *Name) meets(other *Name) bool {
	within := func(scope *Span, uses []*Use) bool {
		return scope == nil || slices.ContainsFunc(uses, func(u *Use) bool { return scope.Holds(u.From) })
	}
	return within(n.Scope, other.Uses) || within(other.Scope, n.Uses)
}

func (x *Index) apply(edits []Edit) string {
	var out strings.Builder
	done := 0
	for _, e := range edits {
		out.WriteString(x.Text.Content[done:e.From] + e.Text)
		done = e.To
	}
	return out.String() + x.Text.Content[done:]
}

// sameShape reports whether two trees have the same operations.
func sameShape(a, b *syntax.File) bool {
	return !b.IsBroken() && slices.EqualFunc(a.Nodes, b.Nodes, func(m, n syntax.Node) bool { return m.Op() == n.Op() })
}
