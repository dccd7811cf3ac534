// Package rules turns a spec into a checked, immutable [Plan]. Start with [Load].
//
// Names, types, arguments, cycles, date phrases and impossible limits are
// checked with no data, and every problem is reported at once. Expressions are
// parsed by expr, then type-checked here into closures over exact decimals.
//
// A program that only runs specs needs [Load] or [Compile], and the plan. [Env] and
// [View] are how the interpreter puts its questions to the plan.
//
// A rule reaches data only through a [View] of one day, so it cannot look
// ahead. A view answers what the rules decide: who is selected, at what weight,
// and how an action is treated. Carrying that out belongs to interpreter.
package rules
