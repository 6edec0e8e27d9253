//go:build !amd64 || purego

package u64

func fastestMatrix() newMatrix { return newRows }
