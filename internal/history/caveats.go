package history

import "github.com/rulebook/rulebook/internal/document"

// Invented is what every result on the sample market says of itself.
const Invented = "The market is invented: these levels show how the rules work, and describe nothing real."

// AddDataWarnings ends a document with what looks wrong in its data, if anything does.
func AddDataWarnings(d *document.Document, warnings []string) {
	if len(warnings) > 0 {
		d.Heading("What looks wrong in the data")
		d.List(document.Bullets(warnings...)...)
	}
}
