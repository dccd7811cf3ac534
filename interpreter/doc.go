// Package interpreter turns a plan and market data into index levels. Start with [Run].
//
// An [Index] is a state machine. Each business day it applies corporate actions
// at the open, values the holdings at the close, and then carries out monitors
// and reviews. Its [State] is plain data, so a back-test, a daily close and a
// correction are the same code, and stopping on any day changes no result.
//
// Nothing here reads a clock, a file or a network. A listener sees each change
// as an [Event], with the rule that made it, and cannot affect it.
//
// [Index.NextOpen], [Index.Indicative] and [Index.Revalue] are for a program that
// publishes an index: the next day's holdings, live levels, and corrections.
//
// Parsing belongs to dsl, deciding to rules, conventions to builtins.
package interpreter
