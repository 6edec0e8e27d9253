package machine

import "os"

func cpuName() string { return os.Getenv("PROCESSOR_IDENTIFIER") }

// cpuModel adds nothing here.
func cpuModel() string { return "" }
