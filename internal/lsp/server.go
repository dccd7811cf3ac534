// Package lsp is a language server for specs. Start with [Serve].
//
// Diagnostics come from the compiler, with unsaved buffers in place of their
// files. Completion, hover and definitions come from an outline that never
// fails, since a spec is mostly broken while it is being typed.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rulebook/rulebook/dsl"
)

const serverName = "rulebook"

// server handles one message at a time, in the order sent, so it needs no locks.
type server struct {
	protocol.UnimplementedServer
	workspace
	client  protocol.Client
	version string
	// snippets says that the editor can fill in placeholders.
	snippets, initialized, shutDown bool
	exited                          chan error
}

// Serve speaks the protocol until the editor says to exit or hangs up.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string) error {
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(pipe{in, out}), jsonrpc2.WithCodec(codec{}))
	s := &server{workspace: workspace{}, client: protocol.ClientDispatcher(conn), version: version, exited: make(chan error, 1)}
	conn.Go(ctx, s.guard(protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)))
	select {
	case err := <-s.exited:
		return err
	case <-ctx.Done():
		return ctx.Err()
	case <-conn.Done():
	}
	if len(s.exited) > 0 {
		return <-s.exited
	} else if err := conn.Err(); err != nil {
		return fmt.Errorf("the input is not the Language Server Protocol: %w", err)
	}
	return nil
}

type pipe struct {
	io.Reader
	io.Writer
}

func (pipe) Close() error { return nil }

// codec knows the protocol's union types. The library's own comes only with a
// connection that handles messages side by side, where edits could overtake each other.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// guard keeps to the protocol's life cycle, and keeps one bad message from ending the connection.
func (s *server) guard(next jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = jsonrpc2.NewError(jsonrpc2.InternalError, fmt.Sprintf("rulebook failed on %s: %v", request.Method(), fault))
				_ = s.client.LogMessage(ctx, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
			}
			if !request.IsCall() {
				err = nil
			}
		}()
		switch method := request.Method(); {
		case method == protocol.MethodExit:
		case s.shutDown:
			return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
		case !s.initialized && method != protocol.MethodInitialize:
			return nil, jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "initialize must come first")
		}
		return next(ctx, request)
	}
}

func (s *server) Initialize(_ context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	if d := params.Capabilities.TextDocument; d != nil && d.Completion != nil && d.Completion.CompletionItem != nil {
		s.snippets = d.Completion.CompletionItem.SnippetSupport != nil && *d.Completion.CompletionItem.SnippetSupport
	}
	s.initialized = true
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: serverName, Version: protocol.NewOptional(s.version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:   &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: yes},
			CompletionProvider: &protocol.CompletionOptions{TriggerCharacters: []string{`"`, "."}},
			HoverProvider:      yes, DefinitionProvider: yes, DocumentFormattingProvider: yes,
		},
	}, nil
}

func (s *server) Shutdown(context.Context) error {
	s.shutDown = true
	return nil
}

func (s *server) Exit(context.Context) error {
	var err error
	if !s.shutDown {
		err = errors.New("the editor said to exit without saying to shut down")
	}
	if len(s.exited) == 0 {
		s.exited <- err
	}
	return nil
}

func (s *server) DidOpen(ctx context.Context, params *protocol.DidOpenTextDocumentParams) error {
	s.open(params.TextDocument.URI, params.TextDocument.Version, params.TextDocument.Text)
	return s.publish(ctx)
}

func (s *server) DidChange(ctx context.Context, params *protocol.DidChangeTextDocumentParams) error {
	for _, change := range params.ContentChanges {
		if whole, ok := change.(*protocol.TextDocumentContentChangeWholeDocument); ok {
			s.open(params.TextDocument.URI, params.TextDocument.Version, whole.Text)
		}
	}
	return s.publish(ctx)
}

// DidSave is a chance to notice files that have changed on disk.
func (s *server) DidSave(ctx context.Context, _ *protocol.DidSaveTextDocumentParams) error {
	return s.publish(ctx)
}

func (s *server) DidClose(ctx context.Context, params *protocol.DidCloseTextDocumentParams) error {
	delete(s.workspace, pathOf(params.TextDocument.URI))
	cleared := &protocol.PublishDiagnosticsParams{URI: params.TextDocument.URI, Diagnostics: []protocol.Diagnostic{}}
	return errors.Join(s.client.PublishDiagnostics(ctx, cleared), s.publish(ctx))
}

// publish checks every open file, since any of them may include the one that changed.
func (s *server) publish(ctx context.Context) error {
	for _, path := range slices.Sorted(maps.Keys(s.workspace)) {
		f := s.workspace[path]
		params := &protocol.PublishDiagnosticsParams{URI: f.uri, Version: protocol.NewOptional(f.version), Diagnostics: s.diagnostics(f)}
		if err := s.client.PublishDiagnostics(ctx, params); err != nil {
			return err
		}
	}
	return nil
}

func (s *server) Formatting(_ context.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	edits := []protocol.TextEdit{}
	if f := s.workspace[pathOf(params.TextDocument.URI)]; f != nil {
		// A file that does not parse stays as it is, and its diagnostics say why.
		if formatted, err := dsl.Format(f.source()); err == nil && string(formatted) != f.text {
			edits = append(edits, protocol.TextEdit{Range: f.rangeOf(span{0, len(f.text)}), NewText: string(formatted)})
		}
	}
	return edits, nil
}

func (s *server) Completion(_ context.Context, params *protocol.CompletionParams) (protocol.CompletionResult, error) {
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	if c := s.cursor(params.TextDocument.URI, params.Position); c != nil {
		list.Items = append(list.Items, c.completions(s.snippets)...)
	}
	return list, nil
}

func (s *server) Hover(_ context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	if c := s.cursor(params.TextDocument.URI, params.Position); c != nil {
		if text := c.description(); text != "" {
			return &protocol.Hover{Contents: markdown(text), Range: new(c.file.rangeOf(c.word))}, nil
		}
	}
	return nil, nil
}

func (s *server) Definition(_ context.Context, params *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	locations := protocol.LocationSlice{}
	if c := s.cursor(params.TextDocument.URI, params.Position); c != nil {
		if target, at := c.definition(); target != nil {
			locations = append(locations, protocol.Location{URI: target.uri, Range: target.rangeOf(at)})
		}
	}
	return locations, nil
}

func (s *server) cursor(address uri.URI, position protocol.Position) *cursor {
	f := s.workspace[pathOf(address)]
	if f == nil || !f.isSpec() {
		return nil
	}
	return newCursor(s.workspace, f, f.offsetOf(position))
}
