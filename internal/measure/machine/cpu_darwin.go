package machine

import "syscall"

func cpuName() string {
	name, _ := syscall.Sysctl("machdep.cpu.brand_string") // empty if it fails
	return name
}

// cpuModel adds nothing here.
func cpuModel() string { return "" }
