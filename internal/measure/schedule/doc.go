// Package schedule decides which cell is sampled next, and how many samples each cell gets.
//
// A [Scheduler] runs one [Stage] after another. A stage is a group of cells that share a budget of time. The
// scheduler knows a cell only as an [Item], with a function that runs it for a short while. Each call of that
// function is a [Turn], and a sample takes one turn or several. A stage repeats these steps until no cell is
// due a sample:
//
//  1. The ledger (ledger.go) divides the remaining budget among the cells, by what their samples have cost so
//     far. So a run takes about the same time on any machine.
//  2. A round (round.go) takes one sample from each of the cells that are furthest behind. It shuffles their
//     turns, so that a change in the machine's speed affects them all alike.
//  3. A quiet sample is saved. A sample from a busy core (see package quiet) is held back and taken again,
//     while time allows. A cell whose figure is precise enough stops, and leaves its time to the others.
//
// At the end, a cell with too few quiet samples saves the best of its busy ones.
package schedule
