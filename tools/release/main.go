// Release builds an archive of the caravan command for each platform, and a file of their checksums. Run it from the
// root of the repository.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const program = "./cmd/caravan"

var platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}

func main() {
	log.SetFlags(0)
	version := flag.String("version", "devel", "the version that the program gives")
	out := flag.String("out", "dist", "the folder to write to")
	unpacked := flag.Bool("unpacked", false, "write what one platform's archive would hold, as it is")
	list := flag.Bool("list", false, "only print the platforms")
	flag.Parse()
	if flag.NArg() > 0 {
		platforms = flag.Args()
	}
	var err error
	switch {
	case *list:
		fmt.Println(strings.Join(platforms, "\n"))
	case *unpacked && len(platforms) > 1:
		err = errors.New("-unpacked takes one platform, such as linux/amd64")
	case *unpacked:
		err = newTarget(*version, platforms[0]).fill(*out)
	default:
		err = release(*version, *out)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func release(version, out string) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var checksums []byte
	for _, platform := range platforms {
		name, archive, err := newTarget(version, platform).archive()
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o666); err != nil {
			return err
		}
		log.Print(filepath.Join(out, name))
		checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), checksums, 0o666)
}

type target struct {
	version, system, processor string
}

func newTarget(version, platform string) target {
	system, processor, _ := strings.Cut(platform, "/")
	return target{version, system, processor}
}

func (t target) archive() (name string, content []byte, err error) {
	stage, err := os.MkdirTemp("", "caravan-release")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = strings.Join([]string{"caravan", t.version, t.system, t.processor}, "_")
	if err := t.fill(filepath.Join(stage, name)); err != nil {
		return "", nil, err
	}
	extension, pack := ".tar.gz", packTar
	if t.system == "windows" {
		extension, pack = ".zip", packZip
	}
	var archive bytes.Buffer
	err = pack(&archive, os.DirFS(stage))
	return name + extension, archive.Bytes(), err
}

// fill puts the program in a folder, with its manual, its example, and the licences of all that it is made of.
func (t target) fill(folder string) error {
	_, err := t.goCommand("build", "-trimpath", "-ldflags=-s -w -X main.version="+t.version, "-o", folder+"/", program)
	if err != nil {
		return err
	}
	notices, err := t.notices()
	return cmp.Or(err,
		os.WriteFile(filepath.Join(folder, "THIRD-PARTY-NOTICES"), notices, 0o666),
		copyFile(folder, "README.md"),
		copyFile(folder, "LICENSE"),
		os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")),
		os.CopyFS(filepath.Join(folder, "configs/example"), os.DirFS("configs/example")),
	)
}

// notices joins the licences of Go, of each module that is linked in, and of the page's libraries.
func (t target) notices() (text []byte, err error) {
	const template = "{{with .Module}}{{if not .Main}}{{.Dir}}{{end}}{{end}}{{if .Goroot}}{{.Root}}{{end}}"
	modules, err := t.goCommand("list", "-deps", "-f", template, program)
	if err != nil {
		return nil, err
	}
	folders, _ := filepath.Glob(program + "/internal/report/third_party/*")
	folders = append(folders, strings.FieldsFunc(modules, func(r rune) bool { return r == '\n' })...)
	for _, folder := range slices.Compact(slices.Sorted(slices.Values(folders))) {
		licences, _ := filepath.Glob(filepath.Join(folder, "LICEN[CS]E*"))
		notices, _ := filepath.Glob(filepath.Join(folder, "NOTICE*"))
		for _, licence := range append(licences, notices...) {
			content, err := os.ReadFile(licence)
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "==== %s ====\n\n%s\n", moduleName(folder), content)
		}
	}
	return text, nil
}

// moduleName strips a folder of what belongs to this machine.
func moduleName(folder string) string {
	if _, module, ok := strings.Cut(filepath.ToSlash(folder), "/pkg/mod/"); ok {
		return module
	}
	return filepath.Base(folder)
}

func (t target) goCommand(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.processor)
	command.Stderr = os.Stderr
	output, err := command.Output()
	return string(output), err
}

func copyFile(folder, name string) error {
	content, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, name), content, 0o666)
}

func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return cmp.Or(archive.AddFS(files), archive.Close(), compressed.Close())
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return cmp.Or(archive.AddFS(files), archive.Close())
}
