//go:build !darwin && !windows

package machine

import (
	"os"
	"strings"
)

func cpuInfo() map[string]string {
	text, _ := os.ReadFile("/proc/cpuinfo") // empty where there is none
	fields := map[string]string{}
	for line := range strings.Lines(string(text)) {
		key, value, _ := strings.Cut(line, ":")
		fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	return fields
}

func cpuModel() string {
	fields := cpuInfo()
	return fields["cpu family"] + "/" + fields["model"]
}

func cpuName() string {
	fields := cpuInfo()
	if fields["model name"] == "" && fields["CPU part"] != "" { // ARM gives only numbers
		return "implementer " + fields["CPU implementer"] + " part " + fields["CPU part"]
	}
	return fields["model name"]
}
