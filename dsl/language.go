package dsl

import (
	"slices"
	"sync"

	"github.com/rulebook/rulebook/builtins/action"
)

// Version is the newest language number that this program reads.
const Version = 1

// Language returns the schema of a spec file: every block and attribute, with
// its meaning and default. Callers must not change it.
func Language() *BlockSchema { return language() }

var language = sync.OnceValue(func() *BlockSchema {
	amendable := slices.Concat(vocabularyBlocks(), selectionBlocks(), []*BlockSchema{weightBlock()},
		maintenanceBlocks(), calculationBlocks(), operationBlocks())
	amendment := &BlockSchema{
		Type: "amendment", Label: "date",
		Doc: "From this day on, the blocks inside replace their namesakes. Earlier days keep the earlier rules.",
		Attributes: cited(
			attribute("announced", DateForm, "The day on which the change was made public.").wording(),
			attribute("repeal", TextsForm, "Blocks that end, each as type and name: \"screen large_cap\"."),
		),
		Blocks: amendable,
	}
	return (&BlockSchema{Blocks: slices.Concat(headingBlocks(), amendable, []*BlockSchema{amendment})}).readDefaults()
})

// cited adds the attributes that every rule may have.
func cited(own ...*AttributeSchema) []*AttributeSchema {
	return append(own,
		attribute("clause", TextForm, "The section of the methodology that this block carries out.").wording(),
		attribute("note", TextForm, "A remark for readers, such as how an unclear passage is read.").wording(),
		attribute("notice", WholeForm, "Business days of notice that a change needs. A rule's own overrides the index's.").wording(),
	)
}

func placement() *AttributeSchema {
	return attribute("before", TextForm, "In an amendment or a spec that includes others: the name of the rule that this one goes before.")
}

func identifiers() *AttributeSchema {
	return attribute("identifiers", ObjectForm, "Codes and tickers, such as { isin = \"…\" }.").wording()
}

func otherIndex() []*AttributeSchema {
	return cited(
		attribute("spec", TextForm, "The other spec's file, relative to this one.").required(),
		attribute("variant", TextForm, "Which of its variants to use; its first if left out."),
	)
}

func headingBlocks() []*BlockSchema {
	return []*BlockSchema{
		{Type: "index", Label: "id", Doc: "What the index is called, where it trades and where it starts.", Attributes: cited(
			attribute("language", WholeForm, "The version of the spec language.").otherwise("1"),
			attribute("name", TextForm, "The full name.").wording(),
			attribute("methodology", TextForm, "The version of the text that the spec follows.").wording(),
			identifiers(),
			attribute("currency", TextForm, "The currency of levels and of money in expressions.").required(),
			attribute("calendar", TextForm, "The business days: NYSE, SIFMA, TARGET, London, weekdays, or a calendar block's name.").required(),
			attribute("base_date", DateForm, "The first day.").required(),
			attribute("base_level", NumberForm, "The level on the first day.").required(),
		)},
		{Type: "include", Label: "file", Doc: "Takes in another file's blocks here. A block of this file replaces an included namesake."},
		{Type: "calendar", Label: "name", Doc: "A calendar of your own. With neither list it starts from weekdays.", Attributes: cited(
			attribute("open_on_all", TextsForm, "Open when all of these calendars are."),
			attribute("open_on_any", TextsForm, "Open when any of these calendars is."),
			attribute("holidays", TextForm, "A table with a date column of closed days, relative to the spec."),
			attribute("closed", TextsForm, "More closed days."),
			attribute("from", DateForm, "The first day covered; with a holidays file, the start of its first year."),
			attribute("to", DateForm, "The last day covered; with a holidays file, the end of its last year."),
		)},
		{Type: "parent", Doc: "Another index, whose weights are parent_weight.", Attributes: append(otherIndex(),
			attribute("universe", BooleanForm, "Only its members can be selected.").otherwise("true"))},
		{Type: "component", Label: "id", Doc: "Another index, held like a security priced at its level. Components are the whole universe.", Attributes: otherIndex()},
		{Type: "fields", Open: true, Doc: "What the data must supply, as name = type: text, number, boolean, date, rating, money, share_count, " +
			"face_amount, list({ column = type }), or optional(type) for one that no table need have."},
		{Type: "sample", Doc: "Hints for the invented market of --sample. No result on real data depends on them.", Attributes: []*AttributeSchema{
			attribute("securities", WholeForm, "How many securities to invent.").wording(),
			attribute("years", WholeForm, "How many years of levels to invent data for.").wording(),
			attribute("values", ObjectForm, "By field: a list to draw from, or a range as { min = 0, max = 100 }.").wording(),
		}},
	}
}

func vocabularyBlocks() []*BlockSchema {
	return []*BlockSchema{
		{Type: "param", Label: "name", Doc: "A named constant, which --set can override.", Attributes: cited(
			attribute("default", LiteralForm, "A number, text, true or false, a list, or an object.").required(),
		)},
		{Type: "define", Label: "name", Doc: "A name for an expression.", Attributes: cited(
			attribute("value", ExpressionForm, "What the name stands for.").required(),
		)},
	}
}

func selectionBlocks() []*BlockSchema {
	tier := &BlockSchema{
		Type: "tier", Label: "name", Sequence: "tiers",
		Doc: "Tiers fill the places in the order written, each in rank order. A name in no tier is not taken.",
		Attributes: cited(
			attribute("when", ExpressionForm, "Who is in the tier; rank is the name's place in the ranking.").otherwise("true"),
			attribute("up_to", ExpressionForm, "The tier stops once the selection has this many names."),
		),
	}
	limit := &BlockSchema{
		Type: "limit", Label: "name", Sequence: "limits", Doc: "How many names a group may or must have.",
		Attributes: cited(
			attribute("per", ExpressionForm, "The group of a name. Without it, the names are one group."),
			attribute("where", ExpressionForm, "Which names the limit counts.").otherwise("true"),
			attribute("min", ExpressionForm, "Each group's best names are taken first, up to this many. A number, or an object by group."),
			attribute("max", ExpressionForm, "A name is passed over once its group has this many. A number, or an object by group."),
			attribute("relax", BooleanForm, "Give max up if the count cannot be reached with it; the last such limit goes first.").otherwise("false"),
		),
	}
	return []*BlockSchema{
		{Type: "screen", Label: "name", Sequence: "steps", Doc: "Keeps the names that pass a test. Screens and selections run in the order written.", Attributes: cited(
			attribute("keep", ExpressionForm, "The test. A name that lacks a value for it is left out and reported.").required(),
			placement(),
		)},
		{Type: "select", Label: "name", Sequence: "steps", Doc: "Ranks the names and takes the best.", Blocks: []*BlockSchema{tier, limit}, Attributes: cited(
			attribute("rank_by", RankingForm, "Keys in order, each { highest = … }, { lowest = … } or { prefer = condition }. Ties fall to the id.").required(),
			attribute("count", ExpressionForm, "How many to take, or fewer if fewer qualify; all if left out. With per, a number or an object by group."),
			attribute("per", ExpressionForm, "Ranks and counts within each group."),
			placement(),
		)},
	}
}

func weightBlock() *BlockSchema {
	bound := func(blockType, doc string) *BlockSchema {
		return &BlockSchema{Type: blockType, Label: "name", Doc: doc, Attributes: cited(
			attribute("at", ExpressionForm, "The weight, as a fraction of 1. With per, a number or an object by group.").required(),
			attribute("per", ExpressionForm, "Bounds the total of each group instead of each name."),
			attribute("where", ExpressionForm, "Which names it applies to.").otherwise("true"),
			attribute("together", BooleanForm, "Bounds the total of those names instead of each name.").otherwise("false"),
		)}
	}
	bounds := []*BlockSchema{
		bound("cap", "A highest weight. The excess goes to the other names in proportion."),
		bound("floor", "A lowest weight, paid for by the other names in proportion."),
		bound("fix", "An exact weight: a cap and a floor in one."),
	}
	stage := &BlockSchema{
		Type: "stage", Label: "name", Sequence: "stages", Blocks: bounds,
		Doc: "Bounds that hold together, applied to the weights that the stage before left. Bounds outside any stage come last.",
		Attributes: cited(
			attribute("when", ExpressionForm, "The stage runs only if this is true of some name.").otherwise("true"),
			attribute("repeat", BooleanForm, "Runs again for as long as when is true.").otherwise("false"),
		),
	}
	return &BlockSchema{Type: "weight", Doc: "How much of each selected name the index holds.", Blocks: append([]*BlockSchema{stage}, bounds...), Attributes: cited(
		attribute("by", ExpressionForm, "Weights are in proportion to this; 1 gives equal weights."),
		attribute("shares", ExpressionForm, "Instead of by: the shares, or face amount, to hold. Bounds become capping factors on them."),
		attribute("remainder", ExpressionForm, "The id of a security that takes what the caps leave over, as \"'SHV'\" or a param."),
	)}
}

func maintenanceBlocks() []*BlockSchema {
	phaseIn := &BlockSchema{
		Type: "phase_in", Doc: "Moves to the target weights in equal steps, each at a day's open, from the effective day on.",
		Attributes: cited(
			attribute("days", WholeForm, "The number of steps.").required(),
			attribute("hold", ExpressionForm, "A name of which this is true on one of those days stops moving.").otherwise("false"),
		),
	}
	return []*BlockSchema{
		{Type: "review", Label: "name", Doc: "A scheduled change of members or weights.", Blocks: []*BlockSchema{phaseIn}, Attributes: cited(
			attribute("selection", PhraseForm, "The day whose data picks the names. If left out, the next of the days below that is given."),
			attribute("weighting", PhraseForm, "The day whose data sets the weights.").otherwise(`"selection"`),
			attribute("fixing", PhraseForm, "The day whose closes turn weights into shares.").otherwise(`"effective"`),
			attribute("effective", PhraseForm, "The day after whose close the change is made.").required(),
			attribute("members", TextForm, "Select afresh, or reweight what the index holds.").oneOf("selected", "current").otherwise(`"selected"`),
			attribute("when", ExpressionForm, "The review happens only if this is true of some member on the selection day, and it is not already under way."),
			attribute("drop", ExpressionForm, "Drops a selected name before the review takes effect. One that has ended is always dropped."),
			attribute("successors", BooleanForm, "A dropped name gives its place to the next in the selection day's ranking.").otherwise("false"),
			attribute("spin_offs", TextForm, "Whether a company spun off after the selection day shares its parent's weight.").oneOf("ignore", "share").otherwise(`"ignore"`),
		)},
		{Type: "monitor", Label: "name", Sequence: "monitors", Doc: "A test between reviews, acted on after that day's close. Monitors run in the order written.", Attributes: cited(
			attribute("on", PhraseForm, "The days on which it runs.").otherwise(`"every business day"`),
			attribute("remove", ExpressionForm, "A member of which this is true leaves."),
			attribute("add", ExpressionForm, "A name in the universe of which this is true joins, as the weight block would size it."),
			attribute("update_shares", ExpressionForm, "A member of which this is true takes the weight block's shares anew, and keeps its capping factor."),
		)},
		{Type: "leavers", Doc: "What follows when a member leaves between reviews: by a monitor, an action rule or the committee.", Attributes: cited(
			attribute("proceeds", TextForm, "Its value goes across the index, into cash until the next review, or the selection runs again "+
				"and fills the index up. If left out: cash in a bond index, else index.").oneOf("index", "cash", "replacement"),
			attribute("weights", TextForm, "After a replacement all members are weighed anew; or only the entrant is; or it inherits the leaver's value.").
				oneOf("all", "entrant", "inherited").otherwise(`"all"`),
			attribute("one_per", ExpressionForm, "A replacement may not share this with a member, as \"company\"."),
		)},
		actionBlock(),
	}
}

func actionBlock() *BlockSchema {
	return &BlockSchema{
		Type: "action", Label: "name", Sequence: "actions", Doc: "How the index treats corporate actions. The first rule that matches applies.",
		Attributes: cited(
			attribute("types", TextsForm, "The types of action.").oneOf(action.KindNames()...).required(),
			attribute("variants", TextsForm, "The variants that the rule is for; all if left out."),
			attribute("when", ExpressionForm, "A condition, which can use the action's columns."),
			attribute("ignore", BooleanForm, "The action changes nothing.").otherwise("false"),
			attribute("on", PhraseForm, "The open at which it is applied, from the action's date or until.").otherwise(`"date"`),
			attribute("amount", ExpressionForm, "The part of a dividend that is reinvested. If left out: all, less withholding in a net variant."),
			attribute("received", TextForm, "Shares or rights handed out are sold, kept, or (rights, buybacks) taken up. "+
				"If left out: keep for share-count changes, else sell.").oneOf("sell", "keep", "take_up"),
			attribute("proceeds", TextForm, "Where the money goes: into the security, across the index, into cash until the next review, or nowhere. "+
				"If left out: cash in a bond index, security where the shares formula allows it, else index.").oneOf("security", "index", "cash", "none"),
			attribute("reinvest_at", TextForm, "When a dividend is reinvested on its ex-date.").oneOf("open", "close").otherwise(`"open"`),
			attribute("release", PhraseForm, "The open at which kept shares and cash go across the index, from the action's date or until."),
			attribute("portion", ExpressionForm, "The part of a bond position that a redemption or exchange takes. If left out, the action's fraction."),
			attribute("then", TextForm, "The member leaves after that close, or stays untouched until the next review. "+
				"An ending's price and terms are then not used.").oneOf("leave", "freeze"),
			attribute("price_without_close", NumberForm, "A frozen member's price on a day with no close. If left out, its last."),
			placement(),
		),
	}
}

func calculationBlocks() []*BlockSchema {
	return []*BlockSchema{
		{Type: "calculation", Doc: "How holdings become a level.", Attributes: cited(
			attribute("formula", TextForm, "The level is the holdings' value, that value over a divisor, or bonds and cash over a base value.").
				oneOf("shares", "divisor", "bond").otherwise(`"shares"`),
			attribute("round", ObjectForm, "Decimal places. The level has 2 unless stated; the rest keep 24 significant digits.").
				oneOf("level", "shares", "price", "adjusted_price", "divisor", "fx").otherwise("{ level = 2 }"),
			attribute("notional", NumberForm, "The value that a review buys under the divisor and bond formulas.").otherwise("1e12"),
			attribute("recent_close", WholeForm, "The universe is every security with a close on the day or this many business days before.").otherwise("10"),
			attribute("mark_disrupted", BooleanForm, "Marks a level disrupted when the market or a member is.").otherwise("false"),
		)},
		{Type: "variant", Label: "name", Sequence: "variants", Doc: "A series of levels: from holdings (returns), or from another variant (of and level).", Attributes: cited(
			attribute("returns", TextForm, "Ordinary dividends and interest are left out, reinvested whole, or reinvested after tax.").oneOf("price", "gross", "net"),
			attribute("currency", TextForm, "Its currency, if not the index's."),
			attribute("of", TextForm, "The earlier variant that this one is calculated from."),
			attribute("level", ExpressionForm, "Today's level, from previous_level, underlying_return and days."),
			identifiers(),
		)},
		{Type: "carry", Label: "name", Doc: "A number that derived variants carry from day to day. Its name stands for its value after the business day before.", Attributes: cited(
			attribute("of", TextForm, "The variant whose returns it sees.").required(),
			attribute("initial", NumberForm, "Its value on the base date.").required(),
			attribute("next", ExpressionForm, "Its value after today, written like a variant's level.").required(),
		)},
	}
}

func operationBlocks() []*BlockSchema {
	return []*BlockSchema{
		{Type: "checks", Doc: "Range checks that stop a daily close until someone accepts them.", Attributes: cited(
			attribute("missing_days", WholeForm, "Business days that a member may go without a close.").otherwise("0"),
			attribute("unchanged_days", WholeForm, "Business days that a member's close may stay the same.").otherwise("10"),
			attribute("price_move", NumberForm, "The largest move in a member's price, after adjusting for actions.").otherwise("0.4"),
			attribute("level_move", NumberForm, "The largest move in a level.").otherwise("0.15"),
		)},
		{Type: "correction", Label: "name", Sequence: "corrections", Doc: "What a corrected input does to published levels. The first rule that matches applies.", Attributes: cited(
			attribute("inputs", TextsForm, "What was wrong; anything if left out.").oneOf("prices", "fx", "actions", "fields", "decisions", "spec"),
			attribute("within_days", WholeForm, "The rule is for errors found within this many business days."),
			attribute("then", TextForm, "Recalculate history; recalculate levels with the shares as they were; keep history and be right from the day of discovery; "+
				"change nothing; or leave the choice to the operator.").oneOf("restate", "restate_levels", "fix_forward", "leave", "ask").required(),
			placement(),
		)},
		{Type: "live", Doc: "Levels during the day.", Attributes: cited(
			attribute("interval", WholeForm, "Seconds between levels.").otherwise("15"),
			attribute("from", TextForm, "The first level's time of day.").otherwise(`"09:30"`),
			attribute("to", TextForm, "The last level's time of day.").otherwise(`"16:00"`),
			attribute("time_zone", TextForm, "The zone of those times.").otherwise(`"America/New_York"`),
		)},
	}
}
