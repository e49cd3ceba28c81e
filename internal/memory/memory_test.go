package memory

import (
	"testing"
	"testing/fstest"
)

func TestDefaultFollowsTheLowestLimit(t *testing.T) {
	for _, c := range []struct {
		groups, file, limit string
		want                int64
	}{
		{"", "sys/fs/cgroup/memory.max", "4000\n", Usual},
		{"0::/\n", "sys/fs/cgroup/memory.max", "max\n", Usual},
		{"0::/\n", "sys/fs/cgroup/memory.max", "4000\n", 3000},
		{"0::/job/step\n", "sys/fs/cgroup/job/memory.max", "4000\n", 3000},
		{"0::/job\n", "sys/fs/cgroup/other/memory.max", "4000\n", Usual},
		{"5:cpu:/\n4:memory:/docker/abc\n", "sys/fs/cgroup/memory/memory.limit_in_bytes", "4000\n", 3000},
		{"4:memory:/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n", Usual},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups)}, c.file: {Data: []byte(c.limit)}}
		if got := defaultUnder(root); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
