package prf

func newEncrypter(key Key) encrypter { return newStdAES(key) }
