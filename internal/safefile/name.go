package safefile

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// An owner is the process that writes a temporary file.
type owner struct {
	// machine is the same for processes that can look one another up by pid. It is
	// empty in the names that the first release gave, which have no owner.
	machine string
	pid     int
}

var thisProcess = sync.OnceValue(func() owner {
	const machineBytes = 6
	host, _ := os.Hostname()
	hash := sha256.Sum256([]byte(host + "\x00" + pidScope()))
	return owner{machine: hex.EncodeToString(hash[:machineBytes]), pid: os.Getpid()}
})

// stem returns what a temporary name keeps of its target's. The rest of the 255
// bytes that a name may have are for the owner.
func stem(target string) string {
	const maxBytes = 200
	name := filepath.Base(target)
	return strings.ToValidUTF8(name[:min(len(name), maxBytes)], "")
}

// temporaryName returns a new path of the form .NAME.summa-MACHINE-PID-RANDOM.tmp.
func temporaryName(target string, by owner) string {
	name := fmt.Sprintf(".%s.summa-%s-%d-%016x.tmp", stem(target), by.machine, by.pid, rand.Uint64())
	return filepath.Join(filepath.Dir(target), name)
}

// temporaryForm also matches the first release's names, such as .NAME.summa-0.tmp.
var temporaryForm = regexp.MustCompile(`(?s)^\.(.+)\.summa-(?:\d+|([0-9a-f]{12})-(\d{1,10})-[0-9a-f]{16})\.tmp$`)

// parseTemporary is the inverse of temporaryName.
func parseTemporary(name string) (targetStem string, by owner, ok bool) {
	if !strings.HasSuffix(name, ".tmp") {
		return "", owner{}, false
	}
	match := temporaryForm.FindStringSubmatch(name)
	if match == nil {
		return "", owner{}, false
	}
	pid, _ := strconv.Atoi(match[3]) // a name with no owner has none
	return match[1], owner{machine: match[2], pid: pid}, true
}
