package report

import "strings"

// The files named paper*.go make the section on the paper's own table and claims.
// They alone know schemes by name.
const (
	plain           = "plain"
	dcled           = "dcled"
	vdcled          = "vdcled"
	paillier        = "dced-paillier"
	joyeLibert      = "dced-jl"
	batched         = "-batched"
	paillierBatched = paillier + batched
	jlBatched       = joyeLibert + batched
)

var (
	ourSchemes      = [2]string{dcled, vdcled}
	ourTitles       = [2]string{"2S-DCLED", "2S-VDCLED"}
	baselineSchemes = [2]string{paillier, joyeLibert}
	baselineTitles  = [2]string{"Paillier", "Joye-Libert"}
)

// cryptosystem names what a variant of 2S-DCED encrypts with.
func cryptosystem(scheme string) string {
	if strings.HasPrefix(scheme, paillier) {
		return baselineTitles[0]
	}
	return baselineTitles[1]
}

// paperSection is empty unless the run sets the paper's schemes against its baseline.
func (r selection) paperSection() Section {
	return Section{
		ID: "paper", Title: "The paper's claims and Table 1",
		Intro: "The paper sets its schemes, 2S-DCLED and the verifiable 2S-VDCLED (here: ours), against the earlier 2S-DCED. " +
			"Its Table 1 is the time of one request on a dense quadratic program with n inputs: " +
			"Eval is the work of both servers added up, Dec that of the client.",
		Claims: r.claims(),
		Tables: append(r.table1(), r.speedUps()...),
	}
}
