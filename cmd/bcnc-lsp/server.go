package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A server answers one editor. It takes messages in order, so that edits apply in
// order. A request first takes the text as it then is, and goes on beside later messages.
type server struct {
	protocol.UnimplementedServer
	ctx    context.Context // ends with the server
	exit   context.CancelFunc
	client protocol.Client

	isShutDown atomic.Bool

	mutex     sync.Mutex
	documents map[uri.URI]*document

	publishing sync.Mutex // held from the check that findings are current until they are sent
}

// serve runs until the editor leaves, and reports whether it first asked for a shutdown.
func serve(ctx context.Context, editor io.ReadWriteCloser) bool {
	conn := jsonrpc2.NewConn(newStream(editor), jsonrpc2.WithCodec(codec{}))
	s := &server{client: protocol.ClientDispatcher(conn), documents: make(map[uri.URI]*document)}
	s.ctx, s.exit = context.WithCancel(ctx)
	defer s.exit()
	conn.Go(ctx, guard(protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)))
	select {
	case <-conn.Done():
	case <-s.ctx.Done():
	}
	return s.isShutDown.Load()
}

// guard keeps a panic, or an error in a notification, from ending the connection.
func guard(handler jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				result, err = nil, fmt.Errorf("%w, which is a bug in bcnc-lsp: %v", jsonrpc2.ErrInternal, cause)
			}
			if err != nil && !request.IsCall() {
				fmt.Fprintf(os.Stderr, "bcnc-lsp: ignoring %s: %v\n", request.Method(), err)
				err = nil
			}
		}()
		// The protocol lets a server answer a cancelled request as usual. The only slow work is
		// on a version of a file, which all its requests share, and the next edit cancels that.
		if request.Method() == protocol.MethodCancelRequest {
			return nil, nil
		}
		return handler(ctx, request)
	}
}

func (s *server) Initialize(context.Context, *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "bcnc-lsp", Version: protocol.NewOptional(version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull)},
			CodeActionProvider:         yes,
			CompletionProvider:         &protocol.CompletionOptions{},
			DefinitionProvider:         yes,
			DocumentFormattingProvider: yes,
			DocumentHighlightProvider:  yes,
			DocumentSymbolProvider:     yes,
			HoverProvider:              yes,
			ReferencesProvider:         yes,
			RenameProvider:             &protocol.RenameOptions{PrepareProvider: new(true)},
		},
	}, nil
}

func (s *server) Shutdown(context.Context) error {
	s.isShutDown.Store(true)
	return nil
}

func (s *server) Exit(context.Context) error {
	s.exit()
	return nil
}

// refusal returns the error for a request that is well formed, but cannot be carried out.
func refusal(cause error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), cause.Error())
}
