// Package runner carries out a run from start to finish. It ties together the other packages under
// internal/measure, and is the place to start reading them.
//
//  1. Package experiment reads an experiment file into a plan, which says what to measure. The flags of dcled
//     bench and dcled wait make a plan too.
//  2. [New] has package plan turn the plan into cells, and package machine describe the computer in a header.
//  3. [Run.Do] opens the results folder through package journal, which resumes an interrupted run.
//  4. Package schedule decides which cell runs next. Package timing measures the cells that time an operation,
//     and package waiting those that wait at servers. Both use the stopwatch of package quiet.
//  5. Package record writes each sample as soon as it is taken, and [Hooks.Finish] gets the complete file.
package runner
