package machine

import (
	"fmt"
	"os"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// cpuName returns the processor's name, or "". Those of x86 and Apple's know their own.
func cpuName() string {
	if cpuid.CPU.BrandName != "" {
		return cpuid.CPU.BrandName
	}
	// Other ARM processors have only numbers. Those from cpuid describe whichever core it ran on, and a
	// chip may have cores of two kinds. A run resumes only under the same name, so ask Linux instead.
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

// cpuModel returns the numbers of the processor's family and model, or "" if its name is made of numbers.
func cpuModel() string {
	if cpuid.CPU.BrandName == "" {
		return ""
	}
	return fmt.Sprintf("%d/%d", cpuid.CPU.Family, cpuid.CPU.Model)
}
