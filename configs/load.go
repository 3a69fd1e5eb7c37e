package configs

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

const maxFileSize = 256 << 10

//go:embed *.yaml
var presets embed.FS

// ErrNotFound says that a name is neither a preset nor a file.
var ErrNotFound = errors.New("no such preset or file")

// Names lists the presets in alphabetical order.
func Names() []string {
	names, _ := fs.Glob(presets, "*.yaml") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".yaml")
	}
	return names
}

// Load returns the preset of that name, or else the configuration in that file.
func Load(nameOrFile string) (*Config, error) {
	if data, err := presets.ReadFile(nameOrFile + ".yaml"); err == nil {
		return Parse(nameOrFile, data)
	}
	file, err := os.Open(nameOrFile)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w; the presets are %s", nameOrFile, ErrNotFound, strings.Join(Names(), ", "))
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	return Parse(nameOrFile, data)
}

// Parse reads a configuration, and spells out its defaults. An error has a line "name:line: cause" for each fault.
func Parse(name string, data []byte) (*Config, error) {
	c, d := parse(name, data)
	if d.err() == nil {
		for i := range c.Searchers {
			d.checkMethod(&c.Searchers[i])
		}
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	return c, nil
}

// MarshalText returns the configuration as YAML.
func (c *Config) MarshalText() ([]byte, error) {
	type plain Config // without this method
	return yaml.Marshal((*plain)(c))
}

// UnmarshalText is like [Parse], but takes methods that this program lacks, for the text may come from another.
func (c *Config) UnmarshalText(text []byte) error {
	parsed, d := parse("configuration", text)
	if err := d.err(); err != nil {
		return err
	}
	*c = *parsed
	return nil
}

func parse(name string, data []byte) (*Config, *decoder) {
	c, d := defaults(), &decoder{file: name, lines: map[any]int{}}
	if root := d.document(data); root != nil && d.checkVersion(root) {
		d.decode(root, "the configuration", reflect.ValueOf(&c).Elem(), "")
	}
	if d.err() == nil {
		c.complete()
		d.checkWhole(&c)
	}
	return &c, d
}

var syntaxError = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)

// document returns the one YAML document of a file, or nil after a fault.
func (d *decoder) document(data []byte) *yaml.Node {
	if len(data) > maxFileSize {
		d.fault(1, "a configuration may have at most %d KiB", maxFileSize>>10)
		return nil
	}
	var first, second yaml.Node
	stream := yaml.NewDecoder(bytes.NewReader(data))
	switch err := stream.Decode(&first); {
	case errors.Is(err, io.EOF):
		d.fault(1, "the configuration is empty")
	case err != nil:
		match := syntaxError.FindStringSubmatch(err.Error())
		line, _ := strconv.Atoi(match[1]) // the parser names no line for a fault on the first
		d.fault(line, "this is not YAML: %s", match[2])
	case !errors.Is(stream.Decode(&second), io.EOF):
		d.fault(second.Line, "a second document follows the configuration; remove it")
	default:
		return first.Content[0]
	}
	return nil
}

// checkVersion comes before all else, so that a newer file is not blamed for its keys.
func (d *decoder) checkVersion(root *yaml.Node) bool {
	for pair := range slices.Chunk(root.Content, 2) {
		if root.Kind != yaml.MappingNode || pair[0].Value != "version" {
			continue
		}
		switch version, _ := strconv.Atoi(pair[1].Value); {
		case version > Version:
			d.fault(pair[1].Line, "version %d is newer than this Caravan, which reads %d; upgrade it", version, Version)
		case version < 1:
			d.fault(pair[1].Line, "version is %q; it must be %d", pair[1].Value, Version)
		}
		return d.err() == nil
	}
	d.fault(root.Line, "a configuration must have the key \"version: %d\"", Version)
	return false
}
