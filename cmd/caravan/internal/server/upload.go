package server

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// An upload is the files and the parameters of a request.
type upload struct {
	files      files
	names      map[string]string // of the files, by part
	parameters url.Values
}

// The parts of a request. Those for travel may end in a dot and a profile.
const (
	stopsPart     = "stops"
	fleetPart     = "fleet"
	durationsPart = "durations"
	distancesPart = "distances"
	startPart     = "start"
	planPart      = "plan"
)

// dayParts are those that every route takes.
var dayParts = []string{stopsPart, fleetPart, durationsPart, distancesPart}

// receive reads a form, whose files may be those of a day and one more; or else a body that is a single file.
func (s *Server) receive(e *exchange, single, further string) (*upload, error) {
	parameters, err := url.ParseQuery(e.request.URL.RawQuery)
	if err != nil {
		return nil, refuse(http.StatusBadRequest, "the query cannot be read: %v", err)
	}
	u := &upload{files: files{}, names: map[string]string{}, parameters: parameters}
	kind, details, _ := mime.ParseMediaType(e.request.Header.Get("Content-Type")) // any other is told by its content
	return u, s.bodies.read(e, func(body io.Reader) error {
		if kind != "multipart/form-data" {
			return u.add(single, "", body)
		}
		return u.addForm(multipart.NewReader(body, details["boundary"]), append(slices.Clip(dayParts), further))
	})
}

func (u *upload) addForm(form *multipart.Reader, known []string) error {
	const mostParts = 2 * vrp.MaxStops // each stop may be locked
	for range mostParts {
		part, err := form.NextPart()
		if err == io.EOF { // one that is wrapped says that the form is cut short
			return nil
		} else if err != nil {
			return err
		}
		if err := u.addPart(part, known); err != nil {
			return err
		}
	}
	return refuse(http.StatusRequestEntityTooLarge, "the form has more parts than the limit of %d", mostParts)
}

func (u *upload) addPart(part *multipart.Part, known []string) error {
	name := part.FormName()
	if name == "file" {
		name = stopsPart
	}
	switch table, profile, _ := strings.Cut(name, "."); {
	case slices.Contains(known, name), profile != "" && (table == durationsPart || table == distancesPart):
		return u.add(name, part.FileName(), part)
	case part.FileName() != "":
		return refuse(http.StatusBadRequest, "the form has a file %.60q; its files may be %s", name,
			strings.Join(known, ", "))
	}
	value, err := io.ReadAll(part)
	u.parameters.Add(name, string(value))
	return err
}

// add keeps a file under its own name, which is for messages, or under its part's.
func (u *upload) add(part, name string, content io.Reader) (err error) {
	const longestName, mostFiles = 200, 100
	if len(u.names) == mostFiles {
		return refuse(http.StatusRequestEntityTooLarge, "the form has more files than the limit of %d", mostFiles)
	}
	if _, twice := u.names[part]; twice {
		return refuse(http.StatusBadRequest, "the form has %.60q twice", part)
	}
	if len(name) > longestName {
		name = ""
	}
	for name = cmp.Or(name, part); u.files[name] != nil; {
		name += " (" + part + ")"
	}
	u.names[part] = name
	u.files[name], err = io.ReadAll(content)
	return err
}

func (u *upload) has(part string) bool { return u.names[part] != "" }

func (u *upload) content(part string) []byte { return u.files[u.names[part]] }

// fingerprint is the same for the same request, however its form is laid out.
func (u *upload) fingerprint() string {
	sum := sha256.New()
	fmt.Fprintf(sum, "%q", u.parameters.Encode())
	for _, part := range slices.Sorted(maps.Keys(u.names)) {
		fmt.Fprintf(sum, "%q %x", part, sha256.Sum256(u.content(part)))
	}
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

// files stand in for the disk, which a request can so never reach.
type files map[string][]byte

func (f files) Open(name string) (fs.File, error) {
	content, found := f[name]
	if !found {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return file{bytes.NewReader(content)}, nil
}

type file struct{ *bytes.Reader }

func (file) Stat() (fs.FileInfo, error) { return nil, errors.ErrUnsupported }
func (file) Close() error               { return nil }
