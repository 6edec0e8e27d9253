package cell

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes/poly"
)

// Limits of a wait.
const (
	MaxRequests = 1_000_000
	MaxWorkers  = 256
	MinRate     = 1e-3 // requests per second
	MaxRate     = 1e9
)

// CheckRequests checks the size of a burst or a load.
func CheckRequests(t int) error {
	if t < 1 || t > MaxRequests {
		return fmt.Errorf("%d requests: the number must be from 1 to %d", t, MaxRequests)
	}
	return nil
}

// CheckWorkers checks the number of workers of a server.
func CheckWorkers(workers int) error {
	if workers < 1 || workers > MaxWorkers {
		return fmt.Errorf("%d workers: the number must be from 1 to %d", workers, MaxWorkers)
	}
	return nil
}

// CheckRate checks the rate of a load.
func CheckRate(rate float64) error {
	if rate >= MinRate && rate <= MaxRate {
		return nil
	}
	return fmt.Errorf("a rate of %g requests per second: it must be from %g to %g", rate, MinRate, MaxRate)
}

func checkInputs(n int) error {
	_, err := workload.Sparse(n, 2, 1)
	return err
}

func checkTerms(terms int) error {
	_, err := workload.Sparse(1, 2, terms)
	return err
}

func checkDegree(degree int) error { return check.Degree("the harness", degree, poly.MaxDegree) }

func asWhole(check func(int) error) func(string) error {
	return func(value string) error {
		x, _ := strconv.Atoi(value) // Parse has just written it
		return check(x)
	}
}

func asReal(check func(float64) error) func(string) error {
	return func(value string) error {
		x, _ := strconv.ParseFloat(value, 64) // as in asWhole
		return check(x)
	}
}

func oneOf(what string, known ...string) func(string) error {
	return func(value string) error {
		if slices.Contains(known, value) {
			return nil
		}
		return fmt.Errorf("unknown %s %.80q; the known ones are %s", what, value, strings.Join(known, ", "))
	}
}
