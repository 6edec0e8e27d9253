//go:build !linux

package quiet

// Elsewhere threads are not pinned, and their time is not counted. Only the probe judges a slice.

func allowedCores() []int { return nil }
func allow(...int) bool   { return false }
func threadUsage() usage  { return usage{} }
