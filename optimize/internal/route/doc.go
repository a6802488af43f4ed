// Package route holds the plan that a search works on, and the one evaluator that prices changes to it.
//
// A [State] is the plan. Every edit since its last commit can be undone. An [Evaluator] finds the cheapest [Slot]
// for an order, whether at its door, at a locker or a launch stop, or by way of vendors.
//
// A plan is judged on three levels, and each has one general procedure that is always right:
//
//   - walker.walk goes through a trip's stops and gives its [Summary].
//   - State.Settle goes through a vehicle's summaries and gives its cost and its [Excess] over each rule.
//   - The state's [Totals] add up the vehicles, the facilities, the sites and the orders left out.
//
// All else is a fast case of these. Insert and Cut update a summary without a walk where they can. The evaluator
// ranks the gaps of a trip in constant time each, and walks the best one if that price was only an estimate.
// The model's feature Walks switches all these fast cases off, for a rule that they cannot follow.
// With the build tag "checked", every summary is compared with a walk, and every price with what it really cost.
//
// Where times vary, by speeds or margins, no span sums up a day. A timer then drives it step by step.
//
// Charging stops and breaks are no stops of the plan. Settle places them, and adds a surcharge: see rule_pauses.go.
//
// Each rule has a file, rule_*.go, which holds what the walk, Settle and the evaluator need to know of it.
package route
