//go:build !race

package fieldtest

const underRaceDetector = false
