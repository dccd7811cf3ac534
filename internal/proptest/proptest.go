// Package proptest runs property tests repeatably.
package proptest

import (
	"flag"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

const seed = "20240229"

// configure runs once, because rapid's flags are shared by parallel tests.
var configure = sync.OnceValue(func() error {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		if err := flag.Set("rapid.seed", seed); err != nil {
			return err
		}
	}
	return flag.Set("rapid.nofailfile", "true")
})

// Check is [rapid.Check] with a fixed seed, unless -rapid.seed gives another.
// A failure writes no file.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if err := configure(); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, property)
}
