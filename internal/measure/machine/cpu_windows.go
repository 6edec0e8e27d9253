package machine

import "os"

func cpuName() string { return os.Getenv("PROCESSOR_IDENTIFIER") }
