// Package planner is the planning page of the server: its markup, and the files that it loads.
//
// The page is a client of the public API like any other. It draws with the parts of report, and judges nothing itself.
package planner

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io/fs"
	"path"
	"sync"

	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/configs"
)

//go:embed page
var files embed.FS

// importMap gives the modules the names that they have in a page of report. Its addresses are relative, as all of the
// page's are, so that a proxy may serve it under a prefix.
const importMap = `{"imports": {"page/": "./assets/page/", "planner/": "./assets/planner/"}}`

// Policy is the page's Content-Security-Policy. Images may come from anywhere, because the user may name any server of
// street tiles.
func Policy() string {
	digest := sha256.Sum256([]byte(importMap))
	return "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; connect-src 'self'; " +
		"style-src 'self'; img-src data: http: https:; " +
		"script-src 'self' 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}

// Page returns the markup.
var Page = sync.OnceValues(func() ([]byte, error) {
	markup, err := template.ParseFS(files, "page/index.html")
	if err != nil {
		return nil, err
	}
	if markup, err = markup.ParseFS(report.Files(), "page/parts.html"); err != nil {
		return nil, err
	}
	licence, err := fs.ReadFile(report.Files(), "third_party/leaflet/LICENSE")
	if err != nil {
		return nil, err
	}
	var page bytes.Buffer
	err = markup.Execute(&page, map[string]any{
		"ImportMap": template.HTML(`<script type="importmap">` + importMap + "</script>"),
		"Styles":    styles(),
		"Licences":  string(licence),
	})
	return page.Bytes(), err
})

// A folder is where some of the page's files are kept.
type folder struct {
	name  string // under /assets
	files fs.FS
	path  string
}

// folders are in the order in which their styles apply.
var folders = []folder{
	{"leaflet", report.Files(), "third_party/leaflet"},
	{"page", report.Files(), "page"},
	{"planner", files, "page"},
	{"example", configs.Example(), "example"},
}

func styles() (addresses []string) {
	for _, f := range folders {
		names, _ := fs.Glob(f.files, f.path+"/*.css") // only a pattern can be wrong
		for _, name := range names {
			addresses = append(addresses, path.Join("assets", f.name, path.Base(name)))
		}
	}
	return addresses
}

var contentTypes = map[string]string{
	".js":  "text/javascript; charset=utf-8",
	".css": "text/css; charset=utf-8",
	".csv": "text/csv; charset=utf-8",
}

// Asset returns the file that the page loads from /assets/FOLDER/NAME, if there is one.
func Asset(folderName, name string) (content []byte, contentType string, found bool) {
	contentType, known := contentTypes[path.Ext(name)]
	for _, f := range folders {
		if known && f.name == folderName {
			content, err := fs.ReadFile(f.files, f.path+"/"+name)
			return content, contentType, err == nil
		}
	}
	return nil, "", false
}
