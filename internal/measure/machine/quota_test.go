package machine

import (
	"testing"
	"testing/fstest"
)

func TestQuota(t *testing.T) {
	const stat = "nr_periods 90\nnr_throttled 7\nthrottled_usec 1234\n"
	for _, c := range []struct {
		name, groups string
		files        map[string]string
		cores        float64
		throttles    int
	}{
		{"not Linux", "", nil, 0, 0},
		{"version 2 without a limit", "0::/\n", map[string]string{"cpu.max": "max 100000\n", "cpu.stat": stat}, 0, 0},
		{"version 2", "0::/\n", map[string]string{"cpu.max": "150000 100000\n", "cpu.stat": stat}, 1.5, 7},
		{"a tighter ancestor", "0::/a/b:c/d\n", map[string]string{
			"a/b:c/d/cpu.max": "200000 100000\n", "a/b:c/d/cpu.stat": stat, "a/b:c/cpu.max": "25000 50000\n", "a/b:c/cpu.stat": stat,
			"a/cpu.max": "400000 100000\n", "other/cpu.max": "1000 100000\n",
		}, 0.5, 14},
		{"version 1 without a limit", "1:cpu:/\n0::/\n", map[string]string{"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 0, 0},
		{"version 1, with the container's group at the top", "3:cpuset:/other\n2:cpu,cpuacct:/docker/abc\n0::/\n", map[string]string{
			"cpu/cpu.cfs_quota_us": "200000\n", "cpu/cpu.cfs_period_us": "100000\n", "cpu/cpu.stat": stat,
			"cpu/other/cpu.cfs_quota_us": "1000\n", "cpu/other/cpu.cfs_period_us": "100000\n",
		}, 2, 7},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups)}}
		for name, text := range c.files {
			root["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text)}
		}
		if q := QuotaIn(root); q.Cores != c.cores || q.Throttles() != c.throttles {
			t.Errorf("%s: %v cores and %d throttles", c.name, q.Cores, q.Throttles())
		}
	}
}
