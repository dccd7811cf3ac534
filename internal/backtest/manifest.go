package backtest

import (
	"encoding/json"
	"os"
	"path/filepath"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/output"
)

const (
	manifestFile   = "manifest.json"
	manifestFormat = 1
)

// Arguments are the flags that affect the results. Folders are left out, so
// that the same inputs give the same manifest wherever they are kept.
type Arguments struct {
	Sample    bool              `json:"sample,omitempty"`
	Start     date.Date         `json:"start,omitzero"`
	To        date.Date         `json:"to,omitzero"`
	BaseLevel string            `json:"base_level,omitempty"`
	Set       map[string]string `json:"set,omitempty"`
	Holdings  string            `json:"holdings"`
}

type manifest struct {
	Format    int       `json:"format"`
	Version   string    `json:"version"`
	Index     string    `json:"index"`
	Spec      []digest  `json:"spec"`
	Inputs    []digest  `json:"inputs"`
	Arguments Arguments `json:"arguments"`
}

type digest struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

func writeManifest(folder *output.Folder, job *Job) error {
	m := manifest{Format: manifestFormat, Version: job.Version, Index: job.Plan.ID, Inputs: []digest{}, Arguments: job.Arguments}
	home := filepath.Dir(job.Plan.Sources[0].Path)
	for _, source := range job.Plan.Sources {
		name, err := filepath.Rel(home, source.Path)
		if err != nil {
			name = source.Path
		}
		m.Spec = append(m.Spec, digest{filepath.ToSlash(name), source.SHA256()})
	}
	for _, input := range job.Data.Inputs() {
		m.Inputs = append(m.Inputs, digest{input.Path, input.SHA256})
	}
	text, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return folder.WriteFile(manifestFile, append(text, '\n'))
}

// hasManifest reports whether a folder holds an earlier run.
func hasManifest(dir string) bool {
	text, err := os.ReadFile(filepath.Join(dir, manifestFile))
	var m manifest
	return err == nil && json.Unmarshal(text, &m) == nil && m.Format > 0 && m.Index != ""
}
