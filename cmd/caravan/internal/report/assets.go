package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"path"
	"strings"
	"sync"
)

//go:embed page/*.html page/*.css page/*.js third_party/*/*
var files embed.FS

// Files has the parts that the planning page shares: the folders page and third_party.
func Files() fs.FS { return files }

// assets is all of the page but its data.
type assets struct {
	Policy   string
	Styles   template.CSS
	Scripts  template.HTML
	Licences string
	template *template.Template
}

var loadAssets = sync.OnceValue(func() assets {
	modules := importMap()
	digest := sha256.Sum256([]byte(modules))
	return assets{
		// Images may come from anywhere, because the reader may name any server of street tiles.
		Policy: "default-src 'none'; base-uri 'none'; form-action 'none'; connect-src 'self'; " +
			"style-src 'unsafe-inline'; img-src data: http: https:; " +
			"script-src data: 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'",
		Styles:   template.CSS(concatenate("third_party/*/*.css") + concatenate("page/*.css")),
		Scripts:  scriptTags(modules),
		Licences: concatenate("third_party/*/LICENSE"),
		template: template.Must(template.ParseFS(files, "page/page.html", "page/parts.html")),
	}
})

func render(w io.Writer, d data) error {
	a := loadAssets()
	return a.template.Execute(w, struct {
		assets
		Data data
	}{a, d})
}

// importMap lets our modules import each other by name from inside one file, so that they need no bundler.
func importMap() string {
	var entries []string
	for _, name := range glob("page/*.js") {
		entries = append(entries, fmt.Sprintf("%q: %q", name, dataURL(name)))
	}
	return `{"imports": {` + strings.Join(entries, ",\n") + "}}"
}

func scriptTags(importMap string) template.HTML {
	tags := []string{`<script type="importmap">` + importMap + "</script>"}
	for _, library := range glob("third_party/*/*.js") {
		tags = append(tags, `<script src="`+dataURL(library)+`"></script>`)
	}
	tags = append(tags, `<script type="module" src="data:text/javascript,export*from%22page/main.js%22"></script>`)
	return template.HTML(strings.Join(tags, "\n"))
}

// dataURL holds a script, under the name that a browser's debugger will show.
func dataURL(name string) string {
	script := concatenate(name) + "//# sourceURL=" + path.Base(name)
	return "data:text/javascript;charset=utf-8;base64," + base64.StdEncoding.EncodeToString([]byte(script))
}

func concatenate(pattern string) string {
	var text strings.Builder
	for _, name := range glob(pattern) {
		text.Write(must(files.ReadFile(name)))
		text.WriteByte('\n')
	}
	return text.String()
}

func glob(pattern string) []string { return must(fs.Glob(files, pattern)) }

// must is for reading embedded files, which cannot fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
