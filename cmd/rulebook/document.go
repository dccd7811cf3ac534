package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/document"
)

// The further formats of a result that is a document.
const (
	markdownFormat format = "markdown"
	htmlFormat     format = "html"
)

// printDocument prints a result's fields as JSON, or else its document.
func printDocument[T any](command *cobra.Command, f format, result T, page func() *document.Document) error {
	switch w := command.OutOrStdout(); f {
	case jsonFormat:
		return printJSON(w, result)
	case markdownFormat:
		return page().WriteMarkdown(w)
	case htmlFormat:
		return page().WriteHTML(w)
	default:
		return page().WriteText(w)
	}
}
