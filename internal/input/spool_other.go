//go:build !windows

package input

import (
	"errors"
	"os"
)

// createSpool returns a file with no name, which ends with the process however that ends.
func createSpool() (*os.File, error) {
	file, err := os.CreateTemp("", "summa-input-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
