package prf

import (
	"encoding/hex"
	"fmt"
)

// The examples of RFC 4493, section 4: the tags of four prefixes of one message.
const (
	rfcKey     = "2b7e151628aed2a6abf7158809cf4f3c"
	rfcMessage = "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51" +
		"30c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17ad2b417be66c3710"
)

var rfcTags = map[int]string{
	0:  "bb1d6929e95937287fa37d129b756746",
	16: "070a16b46b4d4144f79bdd9dd04a287c",
	40: "dfa66747de9ae63030ca32611497c827",
	64: "51f0bebf7e3b9d92fc49741779363cfe",
}

// SelfTest checks AES-CMAC, as it runs on this processor, against RFC 4493.
func SelfTest() error {
	key, _ := hex.DecodeString(rfcKey)
	message, _ := hex.DecodeString(rfcMessage)
	mac := newCMAC(Key(key))
	for length, want := range rfcTags {
		if got := fmt.Sprintf("%x", mac.sum(message[:length])); got != want {
			return fmt.Errorf("the tag of %d bytes is %s, want %s", length, got, want)
		}
	}
	return nil
}
