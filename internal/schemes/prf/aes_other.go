//go:build !amd64 || purego

package prf

func newEncrypter(key Key) encrypter { return newStdAES(key) }
