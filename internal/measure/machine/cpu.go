package machine

import (
	"fmt"
	"os"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// cpuName returns the processor's name, or "" if it is unknown. An x86 or Apple processor reports its own name.
func cpuName() string {
	if cpuid.CPU.BrandName != "" {
		return cpuid.CPU.BrandName
	}
	// Other ARM processors have no name, only numbers. The numbers from cpuid describe whichever core it ran
	// on, and a chip may have cores of two kinds, so they could change from run to run. A run can resume only
	// if the name stays the same, so ask Linux instead.
	text, _ := os.ReadFile("/proc/cpuinfo") // empty where there is none
	fields := map[string]string{}
	for line := range strings.Lines(string(text)) {
		key, value, _ := strings.Cut(line, ":")
		fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	if fields["model name"] == "" && fields["CPU part"] != "" {
		return "implementer " + fields["CPU implementer"] + " part " + fields["CPU part"]
	}
	return fields["model name"]
}

// cpuModel returns the numbers of the processor's family and model. It returns "" if the processor reports no
// name, since [cpuName] then gives its numbers already.
func cpuModel() string {
	if cpuid.CPU.BrandName == "" {
		return ""
	}
	return fmt.Sprintf("%d/%d", cpuid.CPU.Family, cpuid.CPU.Model)
}
