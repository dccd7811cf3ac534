// Package specs holds the specs that ship with rulebook: five published
// methodologies, and the examples in the examples folder.
package specs

import "embed"

// Files has every shipped spec, with the files that they include. Its ReadFile
// method suits the Read option of rules.Load.
//
//go:embed *.hcl examples
var Files embed.FS
