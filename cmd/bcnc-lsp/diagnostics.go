package main

import (
	"context"
	"fmt"
	"os"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"bcnc/cmd/bcnc-lsp/internal/index"
	"bcnc/cmd/internal/diagnose"
	"bcnc/diagnostic"
)

// publish sends the findings on d, unless it has been replaced meanwhile. For a file
// that was closed, d is nil, and the findings are taken back.
func (s *server) publish(file uri.URI, d *document) {
	params := &protocol.PublishDiagnosticsParams{URI: file, Diagnostics: []protocol.Diagnostic{}}
	if d != nil {
		findings, err := d.findings()
		if err != nil {
			return
		}
		params.Version.Set(d.version)
		for _, f := range findings {
			params.Diagnostics = append(params.Diagnostics, d.diagnostic(f))
		}
	}
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if s.current(file) != d {
		return
	}
	if err := s.client.PublishDiagnostics(s.ctx, params); err != nil && s.ctx.Err() == nil {
		fmt.Fprintln(os.Stderr, "bcnc-lsp: cannot send the diagnostics:", err)
	}
}

var severities = [...]protocol.DiagnosticSeverity{
	diagnostic.Error:   protocol.DiagnosticSeverityError,
	diagnostic.Warning: protocol.DiagnosticSeverityWarning,
	diagnostic.Note:    protocol.DiagnosticSeverityInformation,
}

func (d *document) diagnostic(f diagnose.Finding) protocol.Diagnostic {
	return protocol.Diagnostic{
		Range: d.rangeOf(index.Span{From: f.From, To: f.To}), Severity: severities[f.Severity],
		Source: protocol.NewOptional("bcnc"), Message: protocol.String(f.Message),
	}
}

// CodeAction offers the suggestions of the findings that a range touches.
func (s *server) CodeAction(ctx context.Context, params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	d, err := s.take(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	findings, _ := d.findings() // there are none if an edit has overtaken the request
	asked, actions := spanOf(d.text, params.Range), []protocol.CommandOrCodeAction{}
	for _, f := range findings {
		if f.Fix != "" && f.From <= asked.To && asked.From <= f.To {
			actions = append(actions, &protocol.CodeAction{
				Title: "Change to " + f.Fix, Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: new(true),
				Diagnostics: []protocol.Diagnostic{d.diagnostic(f)},
				Edit:        d.change(index.Edit{Span: index.Span{From: f.From, To: f.To}, Text: f.Fix}),
			})
		}
	}
	return actions, nil
}
