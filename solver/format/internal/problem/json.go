package problem

import (
	"encoding/json"
	"io"
)

// EncodeJSON writes JSON as all plans have it: indented, and with the user's text as it is.
func EncodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
