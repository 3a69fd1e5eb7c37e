package bench

import (
	"fmt"
	"io"
	"os"
)

// maxFileSize bounds a table of best-known values and a file of results. It has room for 200,000 runs.
const maxFileSize = 64 << 20

// readFile reads a file that is within the limit.
func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	var data []byte
	if info.Size() <= maxFileSize { // a pipe has no size
		data, err = io.ReadAll(io.LimitReader(file, maxFileSize+1))
	}
	if max(info.Size(), int64(len(data))) > maxFileSize {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d MB", path, maxFileSize>>20)
	}
	return data, err
}
