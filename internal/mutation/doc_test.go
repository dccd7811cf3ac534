// Package mutation is a test of the tests. It changes each methodology in one
// place at a time, and requires diff to name the rule and a case to fail.
//
// Under the race detector it would take minutes and find nothing new, so it is left out.
package mutation
