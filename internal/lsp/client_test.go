package lsp_test

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"

	"github.com/rulebook/rulebook/internal/lsp"
)

// The editor has types of its own, so that the tests see the JSON and not the server's library.
type (
	object   = map[string]any
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	extent   struct{ Start, End position }
	location struct {
		URI   string
		Range extent
	}
	textEdit struct {
		Range   extent
		NewText string
	}
	diagnostic struct {
		Range              extent
		Message            string
		RelatedInformation []struct{ Location location }
	}
	item struct {
		Label    string
		TextEdit textEdit
	}
)

type editor struct {
	t      testing.TB
	dir    string
	conn   jsonrpc2.Conn
	served chan error
	texts  map[string]string

	mutex     sync.Mutex
	published map[string][]diagnostic
}

func connect(t testing.TB) *editor {
	near, far := net.Pipe()
	e := &editor{t: t, dir: filepath.Join(t.TempDir(), "my spécs"), conn: jsonrpc2.NewConn(jsonrpc2.NewStream(near)), served: make(chan error, 1),
		texts: map[string]string{}, published: map[string][]diagnostic{}}
	go func() { e.served <- lsp.Serve(context.Background(), far, far, "test") }()
	e.conn.Go(context.Background(), func(_ context.Context, request *jsonrpc2.Request) (any, error) {
		var params struct {
			URI, Message string
			Diagnostics  []diagnostic
		}
		if err := json.Unmarshal(request.Params(), &params); err != nil || params.Diagnostics == nil {
			t.Errorf("the server sent %s %s", request.Method(), request.Params())
		}
		e.mutex.Lock()
		defer e.mutex.Unlock()
		e.published[params.URI] = params.Diagnostics
		return nil, nil
	})
	t.Cleanup(func() {
		for _, end := range []io.Closer{far, e.conn} {
			_ = end.Close()
		}
	})
	return e
}

func start(t testing.TB, snippets bool) *editor {
	e := connect(t)
	completion := object{"completionItem": object{"snippetSupport": snippets}}
	call[object](e, "initialize", object{"capabilities": object{"textDocument": object{"completion": completion}}})
	e.notify("initialized", object{})
	return e
}

func call[T any](e *editor, method string, params any) (result T) {
	e.t.Helper()
	var answer jsonrpc2.RawMessage
	_, err := e.conn.Call(context.Background(), method, params, &answer)
	if err == nil && len(answer) > 0 {
		err = json.Unmarshal(answer, &result)
	}
	if err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
	return result
}

func (e *editor) notify(method string, params any) {
	e.t.Helper()
	if err := e.conn.Notify(context.Background(), method, params); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) uri(name string) string { return string(uri.File(filepath.Join(e.dir, name))) }

func (e *editor) document(name string) object { return object{"uri": e.uri(name)} }

func (e *editor) save(name, text string) {
	path := filepath.Join(e.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		e.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		e.t.Fatal(err)
	}
}

// write opens or changes a buffer, and returns the parameters for a request at the ‸ in the text.
func (e *editor) write(name, text string) object {
	before, after, _ := strings.Cut(text, "‸")
	text = before + after
	if _, isOpen := e.texts[name]; isOpen {
		e.notify("textDocument/didChange", object{"textDocument": object{"uri": e.uri(name), "version": 2}, "contentChanges": []object{{"text": text}}})
	} else {
		e.notify("textDocument/didOpen", object{"textDocument": object{"uri": e.uri(name), "languageId": "hcl", "version": 1, "text": text}})
	}
	e.texts[name] = text
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return object{"textDocument": e.document(name), "position": position{strings.Count(before, "\n"), len(utf16.Encode([]rune(line)))}}
}

// diagnostics waits with a request, which the server answers only after all that came before.
func (e *editor) diagnostics(name string) []diagnostic {
	call[any](e, "textDocument/hover", object{"textDocument": e.document("none.hcl"), "position": position{}})
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.published[e.uri(name)]
}

func (e *editor) complete(text string) []item {
	return call[struct{ Items []item }](e, "textDocument/completion", e.write("spec.hcl", text)).Items
}

// split cuts a text around a range, counting as an editor does.
func split(text string, r extent) (before, within, after string) {
	offset := func(p position) int {
		lines := strings.SplitAfter(text, "\n")
		return len(strings.Join(lines[:p.Line], "")) + len(string(utf16.Decode(utf16.Encode([]rune(lines[p.Line]))[:p.Character])))
	}
	return text[:offset(r.Start)], text[offset(r.Start):offset(r.End)], text[offset(r.End):]
}

func covered(text string, r extent) string {
	_, within, _ := split(text, r)
	return within
}

func (edit textEdit) applyTo(text string) string {
	before, _, after := split(text, edit.Range)
	return before + edit.NewText + after
}
