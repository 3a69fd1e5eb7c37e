# Go alone runs these: go tool -modfile=tools/task.mod task NAME
version: "3"

vars:
  DATA: '{{.DATA | default "../shared/data"}}'
  DEV: .venv/dev/bin
  PEERS: .venv/peers/bin

tasks:
  default:
    desc: List the tasks
    silent: true
    cmd: '"{{.TASK_EXE}}" --list'

  build:
    desc: Build bin/caravan
    cmd: go build -o bin/ ./cmd/caravan

  test:
    desc: Run the Go tests, then look for races
    cmds:
      - go test ./...
      - task: test:race

  test:race:
    desc: Run the concurrent packages' tests under the race detector, which needs a C compiler
    cmd: |
      if [ "$(go env CGO_ENABLED)" = 1 ]; then
        go test -race ./actors/... ./bench/... ./cmd/caravan/internal/live/...
      else
        echo "There is no C compiler, so the race detector is skipped."
      fi

  test:python:
    desc: Run the Python tests
    deps: [venv:dev]
    cmd: "{{.DEV}}/pytest -q -p no:cacheprovider actors/python bench/peers"

  lint:
    desc: Lint the Go and the Python code
    cmds:
      - task: lint:go
      - task: lint:python

  lint:go:
    desc: Run golangci-lint
    cmd: go tool -modfile=tools/lint.mod golangci-lint run

  lint:python:
    desc: Run ruff and mypy
    deps: [venv:dev]
    cmds:
      - "{{.DEV}}/ruff check"
      - "{{.DEV}}/ruff format --check --quiet actors/python bench/peers"
      - "{{.DEV}}/mypy"

  venv:dev:
    internal: true
    run: once
    cmds:
      - task: venv
        vars: {NAME: dev, REQUIREMENTS: tools/requirements.txt}

  venv:
    internal: true
    status:
      - cmp -s {{.REQUIREMENTS}} .venv/{{.NAME}}/installed.txt
    cmds:
      - python3 -m venv .venv/{{.NAME}}
      - .venv/{{.NAME}}/bin/pip install --quiet --disable-pip-version-check -r {{.REQUIREMENTS}}
      - cp {{.REQUIREMENTS}} .venv/{{.NAME}}/installed.txt
