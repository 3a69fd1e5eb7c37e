package server

import (
	"encoding/json"
	"flag"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/vrp"
)

func exampleDay() form { return form{"stops": example("stops.csv"), "fleet": example("fleet.csv")} }

func TestAJobIsPlannedAndComesInEveryKindOfFile(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	path := r.submit("time=50ms", exampleDay())
	events := strings.Split(strings.TrimSpace(r.ask(http.StatusOK, "GET "+path+"/events", nil).body), "\n\n")
	last, isEnd := strings.CutPrefix(events[len(events)-1], "event: end\ndata: ")
	job := r.job(path)
	plan := decode[struct{ Cost, Distance float64 }](string(job.Plan))
	if !isEnd || *decode[jobView](last).Score != *job.Score || job.State != jobs.Done || job.Score.Unserved > 0 ||
		plan.Cost != job.Score.Cost || plan.Distance != job.Score.Distance || len(job.Notes) == 0 {
		t.Errorf("the events are %q; the job is %s with %+v, and its plan %+v", events, job.State, job.Score, plan)
	}
	for _, kind := range day.KindNames {
		if kind == "vroom" {
			r.refuses(http.StatusBadRequest, "only a problem in VROOM's JSON", "GET "+path+"/plan?format=vroom", nil)
			continue
		}
		file := r.ask(http.StatusOK, "GET "+path+"/plan?format="+kind, nil)
		if got := file.header.Get("Content-Disposition"); got != `attachment; filename="my stops-plan.`+kind+`"` {
			t.Errorf("%s comes as %s", kind, got)
		}
		if kind == "html" {
			continue
		}
		verdict := decode[verdictView](r.ask(http.StatusOK, "POST /v1/check?job="+job.ID, file.body).body)
		if !verdict.Feasible || *verdict.Score != *job.Score {
			t.Errorf("%s is judged %+v with the faults %q, want %+v", kind, verdict.Score, verdict.Faults, job.Score)
		}
	}
}

func TestTablesOfTravelComeAsParts(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	job := r.finished(r.submit("objective=distance", form{
		"stops": "id,type\nhome,depot\na,\n", "fleet": "id,profile\nBike,bike\n",
		"distances": ",home,a\nhome,0,1\na,1,0\n", "distances.bike": ",home,a\nhome,0,3\na,4,0\n",
	}))
	if job.Score.Distance != 7 {
		t.Errorf("got %+v", job.Score)
	}
}

func TestAJobPlansAgainDuringTheDay(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	files := exampleDay()
	files["start"] = string(r.finished(r.submit("time=50ms", files)).Plan)
	job := r.finished(r.submit("time=50ms&now=09:00&broken-down=Van+1", files))
	if notes := strings.Join(job.Notes, "\n"); job.State != jobs.Done || !strings.Contains(notes, "Van 1") {
		t.Errorf("the job is %s (%s), with the notes %s", job.State, job.Error, notes)
	}
	r.refuses(http.StatusBadRequest, "--now needs", "POST /v1/jobs?now=09:00", exampleDay())
}

func TestFaultsAreToldAtOnceWithTheirFileAndLine(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	view := r.refuses(http.StatusBadRequest, "my fleet.csv:2", "POST /v1/jobs",
		form{"stops": example("stops.csv"), "fleet": "id,capacity\nVan,much\n"})
	if view.Code != codeInput || view.File != "my fleet.csv" || len(view.Faults) != 1 || view.Faults[0].Line != 2 {
		t.Errorf("got %+v", view)
	}
	for query, words := range map[string]string{
		"sead=5": "did you mean seed?", "time=soon": "length of time", "time=2h": "limit of 1h", "a;b": "query",
		"fleet=../../../../configs/example/fleet.csv": "the server opens none", "osrm=http://127.0.0.1:1": "no parameter",
		"config=../../../../configs/lck05.yaml": "no preset", "record=a": "no parameter", "use-all": "fleet that has a limit",
	} {
		r.refuses(http.StatusBadRequest, words, "POST /v1/jobs?"+query, example("stops.csv"))
	}
	r.refuses(http.StatusBadRequest, `a file "vans"`, "POST /v1/jobs", form{"vans": "id\nVan\n"})
	r.refuses(http.StatusBadRequest, `no file "stops"`, "POST /v1/jobs", form{"fleet": "id\nVan\n"})
	r.refuses(http.StatusNotFound, "no such job", "GET /v1/jobs/%2A", nil)
}

func TestARetryGivesTheSameJob(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	first := r.submit("time=1ms", exampleDay(), "Idempotency-Key", "monday")
	if again := r.submit("time=1ms", exampleDay(), "Idempotency-Key", "monday"); again != first {
		t.Errorf("got %s and %s", first, again)
	}
	r.refuses(http.StatusUnprocessableEntity, "different job", "POST /v1/jobs?time=2ms", exampleDay(),
		"Idempotency-Key", "monday")
}

func TestAFullQueueSaysWhenToComeBackAndCancellingMakesRoom(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{MaxWaiting: 1})
	running := r.submit("time=1h", exampleDay())
	r.await("a plan", func() bool { return r.job(running).Plan != nil })
	waiting := r.submit("time=1h", exampleDay())
	r.refuses(http.StatusTooManyRequests, "full", "POST /v1/jobs?time=1h", exampleDay())
	r.refuses(http.StatusConflict, "no plan", "GET "+waiting+"/plan", nil)
	r.ask(http.StatusOK, "POST /", request(3, ""))
	job := decode[jobView](r.ask(http.StatusOK, "DELETE "+running, nil).body)
	if job.State != jobs.Cancelled || job.Plan == nil {
		t.Errorf("the job is %s, with a plan of %d bytes", job.State, len(job.Plan))
	}
	r.await("the next job", func() bool { return r.job(waiting).State == jobs.Running })
}

func TestASearchWithoutATimeEndsAtTheServersLimitAndSaysSo(t *testing.T) {
	t.Parallel()
	r := start(t, Options{Limits: Limits{Time: 50 * time.Millisecond}}, jobs.Options{})
	job := r.finished(r.submit("stall=1h", exampleDay()))
	if job.State != jobs.Done || !slices.Contains(job.Warnings, "the search was ended at the limit of 50ms") {
		t.Errorf("the job is %s, and warns %q", job.State, job.Warnings)
	}
}

func TestACheckNamesWhatAPlanBreaks(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	files := form{"stops": "id,x,y,demand\nhome,0,0,0\na,3,0,2\nb,3,4,2\n", "plan": "route,id\n1,a\n1,b\n"}
	verdict := decode[verdictView](r.ask(http.StatusOK, "POST /v1/check?capacity=3", files).body)
	if verdict.Feasible || len(verdict.Faults) != 1 || verdict.Score.Distance != 12 || verdict.Plan == nil {
		t.Errorf("got the faults %q and the score %+v", verdict.Faults, verdict.Score)
	}
	if sheet := r.ask(http.StatusOK, "POST /v1/check?capacity=3&format=csv",
		files); sheet.header.Get(warningHeader) == "" {
		t.Error("the sheet of a plan that breaks a rule comes with no warning")
	}
	r.refuses(http.StatusBadRequest, "send a form", "POST /v1/check", files["plan"])
	r.refuses(http.StatusBadRequest, "cannot be changed", "POST /v1/check?job=A&capacity=3", files["plan"])
}

var update = flag.Bool("update", false, "write the sample of the store's present version, if there is none")

const sampleStore = "testdata/store-v1"

// The sample has a job that is done, one that planned again, one that was stopped as it ran, and one that waited.
func TestAStoreOfVersionOneStillOpens(t *testing.T) {
	t.Parallel()
	if _, err := os.Stat(sampleStore); err != nil && *update {
		writeSample(t)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(sampleStore)); err != nil {
		t.Fatal(err)
	}
	r := start(t, Options{}, jobs.Options{Folder: folder})
	shown := decode[[]jobView](string(must(os.ReadFile(sampleStore + ".json"))))
	for _, was := range shown {
		path := "/v1/jobs/" + was.ID
		if !was.State.Ended() {
			r.await("the job to go on", func() bool { return r.job(path).Elapsed > was.Elapsed })
			r.ask(http.StatusOK, "DELETE "+path, nil)
		}
		switch now := r.job(path); {
		case was.State.Ended() && (*now.Score != *was.Score || !reflect.DeepEqual(now.Notes, was.Notes)):
			t.Errorf("a job with %+v and %q now has %+v and %q", was.Score, was.Notes, now.Score, now.Notes)
		case was.Score != nil && now.Score.Cost > was.Score.Cost:
			t.Errorf("a job with %+v now has %+v", was.Score, now.Score)
		}
	}
	if len(shown) != 4 {
		t.Errorf("the sample has %d jobs", len(shown))
	}
}

func writeSample(t *testing.T) {
	const ages = 250 * 365 * 24 * time.Hour
	r := start(t, Options{}, jobs.Options{Folder: sampleStore, Keep: ages})
	files := form{"stops": strings.Join(strings.SplitAfter(example("stops.csv"), "\n")[:22], ""),
		"fleet": example("fleet.csv")}
	shown := []jobView{r.finished(r.submit("time=50ms", files))}
	running, waiting := r.submit("time=1h", files), r.submit("time=1h", files)
	files["start"] = string(shown[0].Plan)
	shown = append(shown, r.finished(r.submit("time=50ms&now=09:00", files)))
	r.await("a plan", func() bool { return r.job(running).Plan != nil })
	shown = append(shown, r.job(running), r.job(waiting))
	r.stop()
	for i := range shown {
		shown[i].Plan = nil
	}
	must(0, os.WriteFile(sampleStore+".json", must(json.MarshalIndent(shown, "", " ")), 0o600))
	must(0, os.Remove(filepath.Join(sampleStore, "lock")))
}

func FuzzAttachment(f *testing.F) {
	f.Add([]byte(`{"version":1,"details":{"version":1,"name":"a"},"warnings":["b"]}`))
	f.Add([]byte(`{"version":1,"details":{"version":1},"driven":{"instance":"gA==","plan":"e30=","now":"1"}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		in := &vrp.Instance{Stops: []vrp.Stop{{ID: "depot"}, {ID: "a", X: 1}}}
		if d, err := restoreDay(t.Context(), in, data); err == nil && d.problem.Instance.Validate() != nil {
			t.Error("the day is not valid")
		}
	})
}
