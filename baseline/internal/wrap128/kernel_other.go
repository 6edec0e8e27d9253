//go:build !amd64 || purego

package wrap128

const hasIFMA = false

var vectorDot, vectorDotEncoded = dot, dotEncoded
