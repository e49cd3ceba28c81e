package input

import (
	"crypto/rand"
	"os"
	"path/filepath"
)

// createSpool returns a file that Windows deletes with the process however that ends.
func createSpool() (*os.File, error) {
	const deleteOnClose = 0x04000000 // FILE_FLAG_DELETE_ON_CLOSE
	path := filepath.Join(os.TempDir(), "summa-input-"+rand.Text())
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|deleteOnClose, 0o600)
}
