package bench

import (
	"bytes"
	"cmp"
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
	size := info.Size()
	if size <= maxFileSize {
		// A pipe has no size. The room that it does not fill takes no memory.
		data := bytes.NewBuffer(make([]byte, 0, cmp.Or(size, maxFileSize)+2*bytes.MinRead))
		if size, err = data.ReadFrom(io.LimitReader(file, maxFileSize+1)); size <= maxFileSize {
			return data.Bytes(), err
		}
	}
	return nil, fmt.Errorf("%s: the file is larger than the limit of %d MB", path, maxFileSize>>20)
}
