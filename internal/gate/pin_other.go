//go:build !linux

package gate

func pin(int) (unpin func()) { return func() {} }
