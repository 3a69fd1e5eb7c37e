//go:build unix

package main

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

const asVROOM = "vroom -i FILE"

// A jsonKind is a document with a long list, which the head opens.
type jsonKind struct{ name, command, head, element string }

var (
	ownJSON = jsonKind{"stops, JSON", asStops, `{"depot": {"lat": 52, "lon": 5}, "stops": [`,
		`{"id": "S#", "lat": 52.#, "lon": 5.#, "demand": 3, "service": 5,
		  "windows": [["8:00", "12:00"], ["14:00", "17:30"]],
		  "extra": {"address": "# Mill Lane", "phone": "0123 #"}},` + "\n"}
	vroomJSON = jsonKind{"stops, VROOM", asStops, `{"vehicles": [{"id": 1, "start": [5, 52]}], "jobs": [`,
		`{"id": #, "description": "# Mill Lane",
		  "location": [5.#, 52.#], "delivery": [3], "time_windows": [[0, 900]]},` + "\n"}
	jsonPlans = []jsonKind{
		{"plan, JSON", asPlan, `{"routes": [{"vehicle": 1, "stops": [`,
			`{"id": "S#", "x": 5.#, "y": 52.#, "arrival": 480, "start": 480, "departure": 485, "demand": 3, "load": #},` + "\n"},
		{"plan, VROOM", asPlan, `{"routes": [{"vehicle": 1, "steps": [`,
			`{"type": "job", "id": #, "location": [5.#, 52.#], "service": 300, "load": [#], "arrival": #},` + "\n"},
		{"plan, GeoJSON", asPlan, `{"type": "FeatureCollection", "features": [`,
			`{"type": "Feature", "geometry": {"type": "Point", "coordinates": [5.#, 52.#]},
			  "properties": {"kind": "stop", "id": "S#", "route": 1, "order": #, "demand": 3, "load": #}},` + "\n"},
	}
)

// last is a limit that is passed after the bulk of the list, by a text with n of the body.
func (k jsonKind) last(what string, limit int, want, head, body, tail string) excess {
	return excess{k.name + ": " + what, k.command, limit, 0, want, func(f *oversized) {
		f.put(k.head)
		f.each(f.bulk-1, k.element)
		f.put(head)
		f.each(f.n, body)
		f.put(tail)
	}}
}

func (k jsonKind) long(what string, limit int, want string) excess {
	return excess{k.name + ": " + what, k.command, limit, 2 * limit, want, func(f *oversized) {
		f.put(k.head)
		f.each(f.n, k.element)
	}}
}

func (k jsonKind) wordy(head, tail string) excess {
	return excess{k.name + ": text", k.command, 64 * megabyte, 96 * megabyte, "limit of 64 MB", func(f *oversized) {
		f.put(k.head)
		f.each(f.n/1000+1, head+strings.Repeat("some words", 100)+tail)
	}}
}

// matrix writes one with a row for each of n stops and a depot. In a quick test, its first rows stand for all.
func (f *oversized) matrix() {
	row := "[" + strings.Repeat("120,", f.n) + "0]"
	f.put("[", row)
	f.each(min(f.n, f.bulk*f.bulk/vrp.MaxStops), ",\n"+row)
	f.put("]")
}

func jsonExcesses() (all []excess) {
	for _, k := range append([]jsonKind{ownJSON, vroomJSON}, jsonPlans...) {
		all = append(all,
			tooLarge(k.name, k.command, 2048, k.head, k.element),
			k.last("value", 2*megabyte, "limit of 1 MB", `{"id": "`, "a", `"}`),
			k.last("nesting", 32, "", `{"a": `, "[", ""),
			k.last("keys", 1000, "", `{"a": {`, `"k#": 1, `, `"z": 1}}`))
	}
	for _, k := range jsonPlans {
		all = append(all, k.long("entries", planEntries, "300000 entries"))
	}
	const stop, job, rest = `{"id": "last", "lat": 52, "lon": 5`, `{"id": 0, "location": [5, 52]`, "}], "
	own, theirs, routed := ownJSON, vroomJSON, jsonKind{"vroom", asVROOM, vroomJSON.head, vroomJSON.element}
	return append(all,
		own.long("stops", vrp.MaxStops, ""),
		excess{"stops, JSON in UTF-16: stops", asStops, vrp.MaxStops, 2 * vrp.MaxStops, "", func(f *oversized) {
			wide := func(text string) string { return strings.Join(strings.Split(text, ""), "\x00") + "\x00" }
			f.put("\xff\xfe", wide(own.head))
			f.each(f.n, wide(`{"lat": 52.1, "lon": 5.1, "demand": 3, "windows": [["8:00", "12:00"]]},`))
		}},
		excess{"stops, JSON: priority", asStops, vrp.MaxPriority, 0, "1000000", func(f *oversized) {
			f.put(own.head)
			f.each(f.bulk, own.element)
			f.put(stop, `, "priority": `, f.number(), "}]}")
		}},
		own.wordy(`{"lat": 52, "lon": 5, "extra": {"note": "`, `"}},`),
		own.last("depots", vrp.MaxDepots, "", stop+rest+`"depots": [`, `{"id": "D#", "lat": 52, "lon": 5},`, "{}]}"),
		own.last("types", vrp.MaxTypes, "", stop+rest+`"fleet": [`, `{"id": "V#", "capacity": #},`, "{}]}"),
		own.last("profiles", vrp.MaxProfiles, "", stop+rest+`"profiles": {`, `"p#": {},`, `"z": {}}}`),
		own.last("loads", vrp.MaxLoads, "", stop+`, "demand": [`, "#,", "0]}]}"),
		own.last("windows", vrp.MaxWindows, "", stop+`, "windows": [`, "[#0, #5],", "[0, 1]]}]}"),
		own.last("skills", vrp.MaxSkills, "", stop+`, "skills": [`, `"s#",`, `"z"]}]}`),
		own.last("extras", 40, "", stop+`, "extra": {`, `"e#": 1,`, `"z": 1}}]}`),
		own.last("matrix", vrp.MaxMatrixStops, "", stop+rest+`"durations": [[`, "#,", "0]]}"),
		theirs.long("jobs", vrp.MaxStops, ""),
		theirs.wordy(`{"id": #, "location": [5, 52], "description": "`, `"},`),
		theirs.last("loads", vrp.MaxLoads, "", job+`, "delivery": [`, "#,", "0]}]}"),
		theirs.last("windows", vrp.MaxWindows, "", job+`, "time_windows": [`, "[#0, #5],", "[0, 1]]}]}"),
		theirs.last("skills", vrp.MaxSkills, "", job+`, "skills": [`, "#,", "0]}]}"),
		routed.long("jobs", vrp.MaxMatrixStops, ""),
		vroomFleet("vehicles", vrp.MaxStops, `{"id": #, "start": [5, 52], "capacity": [10]},`),
		vroomFleet("types", vrp.MaxTypes, `{"id": #, "start": [5, 52], "max_tasks": #},`),
		vroomFleet("depots", vrp.MaxDepots, `{"id": #, "start": [5, 52.#1]},`),
		vroomFleet("profiles", vrp.MaxProfiles, `{"id": #, "start": [5, 52], "profile": "p#"},`),
		excess{"vroom: matrix", asVROOM, vrp.MaxMatrixStops + vrp.MaxDepots, 0, "", func(f *oversized) {
			f.put(`{"matrices": {"car": {"durations": [[`)
			f.each(f.n, "#,")
			f.put("0]]}}}")
		}},
		excess{"stops, VROOM: jobs after a matrix", asStops, vrp.MaxMatrixStops, 11_000, "", func(f *oversized) {
			f.put(`{"vehicles": [{"id": 1, "start_index": 0}], "matrices": {"car": {"durations": `)
			f.matrix()
			f.put(`}}, "jobs": [`)
			f.each(f.n-1, `{"id": #, "location_index": #},`)
			f.put(`{"id": 0, "location_index": 0}]}`)
		}})
}

func vroomFleet(what string, limit int, vehicle string) excess {
	return excess{"stops, VROOM: " + what, asStops, limit, 0, "", func(f *oversized) {
		f.put(`{"jobs": [`)
		f.each(f.bulk, vroomJSON.element)
		f.put(`{"id": 0, "location": [5, 52], "delivery": [3]}], "vehicles": [`)
		f.each(f.n, strings.Replace(vehicle, `"start"`, `"capacity": [9], "start"`, 1-strings.Count(vehicle, "capacity")))
		f.put(`{"id": 0, "start": [5, 52], "capacity": [9]}]}`)
	}}
}

// repeated writes a head, in which $ stands for n, and n of the body.
func repeated(head, body string) func(*oversized) {
	return func(f *oversized) { f.put(strings.ReplaceAll(head, "$", f.number())); f.each(f.n, body) }
}

func benchmarkExcesses() []excess {
	const (
		solomon = "VEHICLE\nNUMBER CAPACITY\n25 200\n0 0 0 0 0 1000 0\n"
		nodes   = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
		small   = "DIMENSION: 2\n" + nodes + "1 0 0\n2 1 1\n"
		allowed = 20_000_000
	)
	return []excess{
		tooLarge("stops, Solomon", asStops, 64, solomon, "\n"),
		{"stops, Solomon: rows", asStops, vrp.MaxStops, 0, "", repeated(solomon, "# # 50 10 0 1000 90\n")},
		{"stops, Solomon: line", asStops, megabyte, 0, "limit of 1 MB", repeated(solomon, "1")},
		tooLarge("stops, VRPLIB", asStops, 2048, "DIMENSION: 9000\nEDGE_WEIGHT_SECTION\n", "1 "),
		{"stops, VRPLIB: DIMENSION", asStops, vrp.MaxStops + 1, 0, "limit of 100000",
			repeated("DIMENSION: $\n"+nodes, "# 1 1\n")},
		{"stops, VRPLIB: rows", asStops, vrp.MaxStops + 1, 0, "limit of 100000", repeated(nodes, "# # 1\n")},
		{"stops, VRPLIB: line", asStops, megabyte, 0, "limit of 1 MB", repeated(small+"COMMENT: ", "a")},
		{"stops, VRPLIB: matrix", asStops, vrp.MaxMatrixStops + 1, 0, "limit of 10000",
			repeated("DIMENSION: $\nEDGE_WEIGHT_SECTION\n", "# ")},
		{"stops, VRPLIB: matrix first", asStops, 4_000_000, 0, "", repeated("EDGE_WEIGHT_SECTION\n", "12 ")},
		{"stops, VRPLIB: vehicles", asStops, vrp.Unlimited, 0, "",
			repeated(small+"VEHICLES: $\nCAPACITY_SECTION\n", "# 9\n")},
		{"stops, VRPLIB: types", asStops, vrp.MaxTypes, 0, "", repeated(small+"VEHICLES: $\nCAPACITY_SECTION\n", "# #\n")},
		{"stops, VRPLIB: depots", asStops, vrp.MaxDepots, 0, "", func(f *oversized) {
			repeated("DIMENSION: $\n"+nodes, "# # 1\n")(f)
			repeated("DEPOT_SECTION\n", "#\n")(f)
		}},
		{"stops, VRPLIB: allowed clients", asStops, allowed, 2 * allowed, "", func(f *oversized) {
			f.put(small, "VEHICLES_ALLOWED_CLIENTS_SECTION\n")
			f.each(f.n/1000+1, "#"+strings.Repeat(" 123", 999)+"\n")
		}},
		tooLarge("plan, .sol", asPlan, 64, "Route #1: 1 2\n", "A remark\n"),
		{"plan, .sol: routes", asPlan, planEntries, 0, "300000 entries", repeated("", "Route #: #\n")},
		{"plan, .sol: line", asPlan, megabyte, 0, "limit of 1 MB", repeated("Route #1: 1", " ")},
	}
}

func otherExcesses() []excess {
	const (
		asConfig = "solve day.csv --iterations 1 --config FILE"
		asBench  = "bench day.txt --iterations 1 "
		config   = "version: 1\nsearchers:\n"
	)
	all := []excess{
		{"configuration: bytes", asConfig, 256 << 10, 64 * megabyte, "at most 256 KiB", repeated(config, "\n")},
		{"configuration: list", asConfig, 100, 10_000, "at most 100", repeated(config, "- method: ruin\n")},
		{"configuration: keys", asConfig, 100, 10_000, "at most 100", repeated(config+"- params:\n", "    p#: 1\n")},
		{"configuration: aliases", asConfig, 100, 10_000, "at most 100", repeated(config+"- &a {method: ruin}\n", "- *a\n")},
		{"configuration: nesting", asConfig, 10_000, 0, "depth of 10000", repeated(config+"  ", "[")},
		tooLarge("best-known values", asBench+"--results new --best-known FILE", 64, "instance,vehicles,distance\n", "\n"),
		tooLarge("results", asBench+"--results FILE", 64, "", `{"version":1,"instance":"a","instance_digest":"1"}`+"\n"),
	}
	for _, command := range []string{"replay FILE", "solve day.txt --iterations 1 --resume FILE"} {
		name := "recording, " + strings.Fields(command)[0]
		all = append(all, excess{name + ": instance", command, subjects.MaxInstanceSize, 4000 * megabyte, "limit of 1900 MB",
			func(f *oversized) {
				f.put("caravan recording 1\n")
				f.frame("\x00\x00\x00\x00\x00\x00")
				f.frameHead(f.n, 0)
			}})
	}
	return append(all,
		excess{"recording, replay: entry", "replay FILE", 2 * subjects.MaxSize, 0, "limit of 16 MB", func(f *oversized) {
			f.recordingStart()
			for range f.bulk {
				f.frame(strings.Repeat("\x00", 1000))
			}
			f.frameHead(f.n, 0)
		}},
		excess{"recording, replay: damaged length", "replay FILE", 200 * megabyte, 400 * megabyte, "damaged after byte 20",
			func(f *oversized) {
				f.put("caravan recording 1\n")
				f.frameHead(f.n, 0)
				f.size = int64(f.n + megabyte)
			}})
}

func (f *oversized) number() string { return fmt.Sprint(f.n) }

func (f *oversized) frameHead(size int, sum uint32) {
	f.put(string(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(size)), sum)))
}

func (f *oversized) frame(content string) {
	f.frameHead(len(content), crc32.ChecksumIEEE([]byte(content)))
	f.put(content)
}

// recordingStart writes a recording up to its first entry.
func (f *oversized) recordingStart() {
	const config = "version: 1\nsearchers: [{method: ruin}]"
	f.put("caravan recording 1\n")
	f.frame(string(binary.AppendVarint(make([]byte, 5), int64(len(config)))) + config)
	f.frame(string(subjects.PackInstance(&vrp.Instance{Stops: []vrp.Stop{{ID: "D"}, {ID: "S", X: 1}}})))
}
