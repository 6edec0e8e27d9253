//go:build !linux

package quiet

import "time"

// Elsewhere threads are neither pinned nor held, so a slice is probed only before and after.

func allowedCores() []int { return nil }
func allow(...int) bool   { return false }
func threadUsage() usage  { return usage{} }
func nap(d time.Duration) { time.Sleep(d) }

func startHeld(int, []int, func() error) heldCall { return nil }
