package main

import (
	"os"
	"runtime/debug"
)

// tuneCollector trades a little memory for time: a run makes many short-lived
// decimals beside a store of prices that has nothing in it to collect.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(100)
	}
}
