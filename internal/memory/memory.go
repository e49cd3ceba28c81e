// Package memory chooses the cap on working memory where the user gives none.
//
// A container or a batch job may be limited to less than the usual cap. The system
// would then kill a run that summa's own checks had let through. On Linux such a limit
// belongs to the process's control group, or to one of the groups around that.
package memory

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Usual is the cap, in bytes, where the system sets no lower limit.
const Usual = 2 << 30

// Default returns the cap for this process.
var Default = sync.OnceValue(func() int64 { return defaultUnder(os.DirFS("/")) })

// defaultUnder reads the limits from a root folder. A quarter of the lowest is left for
// the program itself, its garbage and its writes.
func defaultUnder(root fs.FS) int64 {
	memory := int64(Usual)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // other systems have none
	for line := range strings.Lines(string(groups)) {
		for _, file := range limitFiles(strings.TrimSpace(line)) {
			text, _ := fs.ReadFile(root, file)
			// A group with no limit has no such file, or one that says "max".
			limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
			if err == nil && limit > 0 {
				memory = min(memory, limit-limit/4)
			}
		}
	}
	return memory
}

// limitFiles returns where a group and those around it keep their limits. The line has
// the form ID:CONTROLLERS:GROUP, and names no controller in version 2 of control groups.
func limitFiles(line string) (files []string) {
	_, rest, _ := strings.Cut(line, ":")
	controllers, group, _ := strings.Cut(rest, ":")
	mount, name := "sys/fs/cgroup", "memory.max"
	if slices.Contains(strings.Split(controllers, ","), "memory") {
		mount, name = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
	} else if controllers != "" {
		return nil
	}
	for group = path.Join("/", group); ; group = path.Dir(group) {
		files = append(files, path.Join(mount, group, name))
		if group == "/" {
			return files
		}
	}
}
