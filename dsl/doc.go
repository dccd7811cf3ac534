// Package dsl turns the text of a spec into syntax with positions. Start with
// [Load].
//
// A spec is HCL blocks whose attributes are literals. [Language] says which
// blocks and attributes exist. Text that holds an expression or a date phrase
// is parsed too, so every part of a [Spec] can be underlined in a [Diagnostic].
//
// Names, types and meaning belong to rules.
package dsl
