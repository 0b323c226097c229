package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"bcnc/cmd/bcnc-lsp/internal/index"
	"bcnc/internal/front/expand"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// looks holds the word and the icons of each role.
var looks = [...]struct {
	word       string
	symbol     protocol.SymbolKind
	completion protocol.CompletionItemKind
}{
	syntax.Let:          {"let", protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	syntax.Inputs:       {"input", protocol.SymbolKindField, protocol.CompletionItemKindField},
	syntax.Externals:    {"external", protocol.SymbolKindEvent, protocol.CompletionItemKindEvent},
	syntax.Disturbances: {"disturbance", protocol.SymbolKindEvent, protocol.CompletionItemKindEvent},
	syntax.Randoms:      {"random signal", protocol.SymbolKindEvent, protocol.CompletionItemKindEvent},
	syntax.States:       {"state", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	syntax.Memory:       {"memory", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	syntax.Outputs:      {"output", protocol.SymbolKindProperty, protocol.CompletionItemKindProperty},
	syntax.Const:        {"constant", protocol.SymbolKindConstant, protocol.CompletionItemKindConstant},
	syntax.For:          {"loop variable", protocol.SymbolKindConstant, protocol.CompletionItemKindConstant},
}

// describe returns the roles of a name in words, such as "state, output, array".
func describe(name *index.Name, roles []syntax.Kind) string {
	if roles == nil {
		return "not defined"
	}
	var words []string
	for _, role := range roles {
		words = append(words, looks[role].word)
	}
	if name.IsArray {
		words = append(words, "array")
	}
	return strings.Join(words, ", ")
}

// A hover has room for so much of a name's statements.
const (
	mostStatementsShown = 6
	mostBytesShown      = 600 // of each
)

// Hover gives a name's role and range, and the statements that declare and define it.
func (s *server) Hover(ctx context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	d, x, err := s.takeIndex(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	at := x.At(offsetOf(d.text, params.Position))
	if at == nil {
		return nil, nil
	}
	roles := at.Name.Roles(x.ListsInputs())
	text := describe(at.Name, roles) + d.values(at.Name, roles)
	if code := d.statements(at.Name); code != "" {
		fence := "```"
		for strings.Contains(code, fence) {
			fence += "`"
		}
		text += "\n\n" + fence + "bcn\n" + code + fence
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text}, Range: new(d.rangeOf(at.Span))}, nil
}

// values returns the range of a variable as a clause, or "" if that is not known. The
// statements then still show it as it was written.
func (d *document) values(name *index.Name, roles []syntax.Kind) string {
	if roles == nil || roles[0] == syntax.Const || roles[0] == syntax.For || d.ranges() == nil {
		return ""
	}
	switch ranges := d.ranges()[name.Text]; {
	case len(ranges) == 1:
		return fmt.Sprintf("; %d..%d", ranges[0].Low, ranges[0].High)
	case len(ranges) > 1, slices.Equal(roles, []syntax.Kind{syntax.Let}): // a let has the values of its formula
		return ""
	}
	return "; Boolean"
}

// evaluateRanges returns the distinct ranges under each name, or nil if errors hide them.
func (d *document) evaluateRanges(ctx context.Context) map[string][]syntax.Range {
	x, err := d.index()
	if err != nil {
		return nil
	}
	file, err := expand.Declarations(ctx, x.File)
	if err != nil {
		return nil
	}
	ranges := make(map[string][]syntax.Range)
	for symbol, r := range file.Ranges {
		name, _ := names.SplitElement(file.Names[symbol])
		if r.Pos = 0; len(ranges[name]) < 2 && !slices.Contains(ranges[name], r) {
			ranges[name] = append(ranges[name], r)
		}
	}
	return ranges
}

// statements returns the lines that declare or define a name.
func (d *document) statements(name *index.Name) (code string) {
	shown := 0
	for _, u := range name.Uses {
		if u.Target == nil {
			continue
		}
		if shown++; shown > mostStatementsShown {
			return code + "# and more\n"
		}
		span := u.Target.Statement
		if u.Target.Kind.IsDeclaration() { // the other names of the line are left out
			code, span = code+u.Target.Kind.Keyword()+" ", u.Target.Item
		}
		text := d.text.Content[span.From:span.To]
		if len(text) > mostBytesShown {
			text = strings.ToValidUTF8(text[:mostBytesShown], "") + " …"
		}
		code += text + "\n"
	}
	return code
}
