// Package gate judges whether one build of dcled is slower than another. The two builds are the "sides": the
// base, and the new one. docs/gate.md describes the commands.
//
// A check works in these steps:
//
//  1. A [Lab] builds both sides, through package checkout. Its [Selection] lists the cells to time.
//  2. [Gate.Run] asks package samecode which cells run the same code on both sides. Most changes leave most
//     cells alone. Those cells are timed only briefly, in case samecode has missed something, and the budget
//     goes to the others.
//  3. The cells are timed in "rounds" (pair.go). A round starts a process of each build, called a "worker"
//     (package worker). The two workers take turns of about a millisecond on one core. In its turn a worker
//     times a few short loops of calls, called "slices". The round gives one ratio of times for each cell.
//  4. After certain numbers of rounds the gate takes a "look": it works out a confidence interval from each
//     cell's ratios (interval.go). A cell gets its verdict once the interval lies on one side of its threshold
//     (outcome.go). The other cells go on until the budget is spent.
//  5. A [Report] holds the verdicts, and formats them (tables.go).
//
// The workers take turns because timings from different moments cannot be compared on a noisy machine. Each
// round has new workers because a process's speed depends on where its code and data happen to lie in memory
// (layouts.go).
//
// [Lab.History] and [Lab.Bisect] run such comparisons over a range of commits.
package gate
