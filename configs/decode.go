package configs

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	maxFaults = 10  // reported at once
	maxItems  = 100 // in a list or a map; it also keeps aliases from multiplying the work
)

// A decoder fills a Config from YAML, under the tags yaml, range and oneof, and knows the line of each value.
type decoder struct {
	file   string
	lines  map[any]int // by pointer to the value, or by param
	faults []error
}

// A param is the key in decoder.lines of an entry of a map.
type param struct {
	of   any
	name string
}

func (d *decoder) fault(line int, format string, args ...any) {
	if len(d.faults) < maxFaults {
		d.faults = append(d.faults, fmt.Errorf("%s:%d: %s", d.file, max(line, 1), fmt.Sprintf(format, args...)))
	}
}

func (d *decoder) err() error { return errors.Join(d.faults...) }

func (d *decoder) decode(node *yaml.Node, key string, value reflect.Value, tag reflect.StructTag) {
	d.lines[value.Addr().Interface()] = node.Line
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	custom, isCustom := reflect.TypeAssert[yaml.Unmarshaler](value.Addr())
	switch kind := value.Kind(); {
	case len(d.faults) == maxFaults:
	case isCustom:
		if err := custom.UnmarshalYAML(node); err != nil {
			d.fault(node.Line, "%s is %q; %v", key, node.Value, err)
		}
	case kind == reflect.Pointer:
		value.Set(reflect.New(value.Type().Elem()))
		d.decode(node, key, value.Elem(), tag)
	case kind == reflect.Struct:
		d.entries(node, key, func(name, item *yaml.Node) { d.decodeField(name, item, key, value) })
	case kind == reflect.Map:
		d.decodeMap(node, key, value)
	case kind == reflect.Slice:
		d.decodeList(node, key, value)
	default:
		if want := decodeScalar(node, value, tag); want != "" {
			d.fault(node.Line, "%s is %q; it must be %s", key, node.Value, want)
		}
	}
}

// entries visits the keys and values of a mapping.
func (d *decoder) entries(node *yaml.Node, key string, visit func(name, item *yaml.Node)) {
	if node.Kind != yaml.MappingNode || len(node.Content) > 2*maxItems {
		d.fault(node.Line, "%s must be keys with values, as in \"key: value\", and at most %d", key, maxItems)
		return
	}
	seen := map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		name := pair[0]
		if line, twice := seen[name.Value]; twice {
			d.fault(name.Line, "%q is set twice, here and on line %d", name.Value, line)
		}
		seen[name.Value] = name.Line
		visit(name, pair[1])
	}
}

func (d *decoder) decodeField(name, item *yaml.Node, parent string, value reflect.Value) {
	var known []string
	for field, target := range value.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		if key == name.Value {
			d.decode(item, key, target, field.Tag)
			return
		}
		known = append(known, key)
	}
	d.fault(name.Line, "unknown key %q in %s; the keys are %s", name.Value, parent, strings.Join(known, ", "))
}

func (d *decoder) decodeMap(node *yaml.Node, key string, value reflect.Value) {
	value.Set(reflect.MakeMap(value.Type()))
	d.entries(node, key, func(name, item *yaml.Node) {
		entry := reflect.New(value.Type().Elem()).Elem()
		d.decode(item, strconv.Quote(name.Value), entry, "")
		value.SetMapIndex(reflect.ValueOf(name.Value), entry)
		d.lines[param{value.Addr().Interface(), name.Value}] = name.Line
	})
}

func (d *decoder) decodeList(node *yaml.Node, key string, value reflect.Value) {
	if node.Kind != yaml.SequenceNode || len(node.Content) > maxItems {
		d.fault(node.Line, "%s must be a list of at most %d, each item starting with \"- \"", key, maxItems)
		return
	}
	value.Set(reflect.MakeSlice(value.Type(), len(node.Content), len(node.Content)))
	for i, item := range node.Content {
		d.decode(item, "an item of "+key, value.Index(i), "")
	}
}

// decodeScalar sets value, or returns what the node should have been.
func decodeScalar(node *yaml.Node, value reflect.Value, tag reflect.StructTag) (want string) {
	ok := node.Kind == yaml.ScalarNode && node.ShortTag() != "!!null" && node.Decode(value.Addr().Interface()) == nil
	switch {
	case value.Kind() == reflect.Bool:
		want = "true or false"
	case value.CanInt():
		want, ok = inRange("a whole number", float64(value.Int()), tag, ok && node.ShortTag() == "!!int")
	case value.CanFloat():
		want, ok = inRange("a number", value.Float(), tag, ok)
	case tag.Get("oneof") != "":
		choices := strings.Fields(tag.Get("oneof"))
		want, ok = "one of "+strings.Join(choices, ", "), ok && slices.Contains(choices, value.String())
	default:
		want = "a name"
	}
	if ok {
		return ""
	}
	return want
}

func inRange(kind string, x float64, tag reflect.StructTag, isNumber bool) (want string, ok bool) {
	var low, high float64
	if _, err := fmt.Sscanf(tag.Get("range"), "%g,%g", &low, &high); err != nil {
		return kind, isNumber
	}
	return fmt.Sprintf("%s from %g to %g", kind, low, high), isNumber && x >= low && x <= high
}
