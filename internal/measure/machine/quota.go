package machine

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// A Quota is a container's limit on processor time. Once the container has used up the time of a period,
// usually 100 ms, Linux stops it until the next. The zero value is no quota.
type Quota struct {
	Cores float64 // the tightest limit of the process's control group and its ancestors

	root   fs.FS
	groups []string // the folders of all those that have a limit, since any of them can stop the process
}

// CPUQuota returns the quota of this process.
func CPUQuota() Quota { return QuotaIn(os.DirFS("/")) }

// QuotaIn reads the quota from a file system that has the control groups in their usual place.
func QuotaIn(root fs.FS) Quota {
	q := Quota{root: root}
	for line := range strings.Lines(q.read("proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		switch {
		case controllers == "": // version 2
			q.addLimits("sys/fs/cgroup", group, "cpu.max")
		case slices.Contains(strings.Split(controllers, ","), "cpu"):
			q.addLimits("sys/fs/cgroup/cpu", group, "cpu.cfs_quota_us", "cpu.cfs_period_us")
		}
	}
	return q
}

// addLimits records the limits of a control group and of all its ancestors. top is the folder of the root
// group. The named files, read one after the other, hold the allowed time and the length of the period. A
// container may see its own group as the root, with no folder below it, so missing folders are skipped.
func (q *Quota) addLimits(top, group string, files ...string) {
	for group = path.Join("/", group); ; group = path.Dir(group) {
		folder := path.Join(top, group)
		var text string
		for _, file := range files {
			text += q.read(path.Join(folder, file)) + " "
		}
		var allowed, period float64
		if _, err := fmt.Sscan(text, &allowed, &period); err == nil && allowed > 0 && period > 0 { // no limit is "max" or -1
			q.groups = append(q.groups, folder)
			if q.Cores == 0 || allowed/period < q.Cores {
				q.Cores = allowed / period
			}
		}
		if group == "/" {
			return
		}
	}
}

// Throttles counts the periods so far in which a limit stopped the container.
func (q Quota) Throttles() (total int) {
	for _, folder := range q.groups {
		_, rest, _ := strings.Cut(q.read(path.Join(folder, "cpu.stat")), "nr_throttled ")
		var count int
		if _, err := fmt.Sscan(rest, &count); err == nil {
			total += count
		}
	}
	return total
}

// read returns nothing for a missing file, as on any system but Linux.
func (q Quota) read(name string) string {
	text, _ := fs.ReadFile(q.root, name)
	return string(text)
}
