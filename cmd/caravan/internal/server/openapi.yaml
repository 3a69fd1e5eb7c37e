openapi: 3.0.3
info:
  title: Caravan
  version: "1"
  description: >-
    Plans vehicle routes: at once, in the place of VROOM's server, or as jobs that are stored before they are
    acknowledged. A request can name no path and no URL. Parameters are named and written as the flags of the command
    `caravan solve`, and may also be fields of a form.
  license: {name: Apache-2.0}
security: [{}, {token: []}]

paths:
  /:
    get:
      operationId: getPage
      summary: The planning page
      security: []
      responses:
        "200": {description: The page., content: {text/html: {}}}
        default: {$ref: "#/components/responses/Other"}
    post: &vroom
      operationId: solveVROOM
      summary: Answer a request in VROOM's JSON
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/VROOMRequest"}}
      responses:
        "200":
          description: VROOM's answer. Tasks may be unassigned.
          headers: &warned
            Caravan-Warning:
              description: What was ignored, guessed or cut short, as a quoted string. It may be repeated.
              schema: {type: string}
          content:
            application/json: {schema: {$ref: "#/components/schemas/VROOMAnswer"}}
        "400": &wrong {$ref: "#/components/responses/Wrong"}
        "413": &large {$ref: "#/components/responses/TooLarge"}
        "429": &busy {$ref: "#/components/responses/Busy"}
        default: &other {$ref: "#/components/responses/Other"}
  /optimization:
    post:
      <<: *vroom
      operationId: solveOptimization
      summary: The same, where openrouteservice's older clients send it
  /vroom/v0:
    post:
      <<: *vroom
      operationId: solveVROOMV0
      summary: The same, where openrouteservice's Python client 2.4 sends it

  /v1/jobs:
    post:
      operationId: submitJob
      summary: Read a day, and store a job for it
      parameters:
        - name: Idempotency-Key
          in: header
          description: Makes a retry safe. While its job is kept, the same key and request give that job.
          schema: {type: string}
        - {name: time, in: query, description: "How long to search, as 30s or 2m. The default is 10s.", schema: &duration {type: string, example: 5s}}
        - {name: stall, in: query, description: Stop after so long without a better plan., schema: *duration}
        - {name: iterations, in: query, description: Stop after so many steps., schema: &count {type: integer, minimum: 1}}
        - {name: threads, in: query, description: Use at most so many cores., schema: *count}
        - {name: seed, in: query, schema: {type: integer, minimum: 0, default: 1}}
        - {name: config, in: query, description: A preset., schema: {type: string, enum: [default, lc03, lck05]}}
        - {name: now, in: query, description: "Plan again at this time, and keep what `start` has done or begun.", schema: {type: string}}
        - {name: broken-down, in: query, description: "With `now`, vehicles that do no more.", schema: &words {type: array, items: {type: string}}}
        - {name: handover-cost, in: query, description: "With `now`, the price of each stop that changes vehicle.", schema: &amount {type: number, minimum: 0, exclusiveMinimum: true}}
        - {name: lock, in: query, description: "Ids of stops that stay with their vehicles in `start`.", schema: *words}
        - {name: lock-route, in: query, description: "Vehicles whose routes in `start` stay as they are, whatever they break.", schema: *words}
        - &name {name: name, in: query, description: The name of the file of stops in messages and plans., schema: {type: string}}
        - &capacity {name: capacity, in: query, description: The load that one vehicle carries., schema: *amount}
        - &vehicles {name: vehicles, in: query, description: Use at most so many vehicles., schema: *count}
        - &objective {name: objective, in: query, schema: {type: string, enum: [fleet, distance, cost]}}
        - &round {name: round, in: query, schema: {type: string, enum: [exact, dimacs, nearest, thousandths]}}
        - &speed {name: speed, in: query, description: "Kilometres an hour, in straight lines.", schema: *amount}
        - &depot {name: depot, in: query, description: "LAT,LON, or X,Y, or the id of a row.", schema: {type: string}}
        - &column {name: column, in: query, description: "Read a column as a field, by FIELD=HEADING.", schema: *words}
        - &fair {name: fair, in: query, description: "Even out duty, stops or load.", schema: *words}
        - &use-all {name: use-all, in: query, description: Give every vehicle a route., schema: {type: boolean}}
        - &backhauls {name: backhauls, in: query, schema: {type: string, enum: [after-deliveries, never-alone, mixed]}}
      requestBody:
        required: true
        description: Any file that `caravan solve` reads, told by its content; or a form with further files.
        content:
          multipart/form-data:
            schema:
              type: object
              required: [stops]
              description: "`durations.PROFILE` and `distances.PROFILE` are for the vehicles of a profile."
              properties:
                stops: &file {type: string, format: binary}
                fleet: *file
                durations: *file
                distances: *file
                start: {<<: *file, description: A plan to start from.}
          application/octet-stream: {schema: *file}
      responses:
        "202":
          description: The job is stored.
          headers:
            Location: {required: true, schema: {type: string}}
          content: &job
            application/json: {schema: {$ref: "#/components/schemas/Job"}}
        "400": *wrong
        "413": *large
        "422":
          description: The key of idempotence belongs to a different job.
          content: &error
            application/json: {schema: {$ref: "#/components/schemas/Error"}}
        "429": *busy
        default: *other

  /v1/jobs/{id}:
    parameters: &id
      - {name: id, in: path, required: true, schema: {type: string}}
    get:
      operationId: getJob
      summary: A job, with its best plan so far
      responses:
        "200": {description: The job., content: *job}
        "404": &gone {description: "There never was such a job, or it has expired.", content: *error}
        default: *other
    delete:
      operationId: cancelJob
      summary: End a job, which keeps its best plan so far
      responses:
        "200": {description: "The job: cancelled, or as it had ended before.", content: *job}
        "404": *gone
        default: *other

  /v1/jobs/{id}/plan:
    parameters: *id
    get:
      operationId: getPlan
      summary: A job's best plan so far, as a file
      parameters:
        - &format {name: format, in: query, schema: {type: string, enum: [csv, tsv, xlsx, html, geojson, json, sol, vroom, phone, view]}}
        - &lines {name: lines, in: query, description: "For `view`, draw the routes along the roads.", schema: {type: boolean}}
        - &driver {name: vehicle, in: query, description: "For `phone`, only this vehicle's route.", schema: {type: string}}
      responses:
        "200":
          description: The plan; by default in JSON.
          headers: *warned
          content: &plans
            application/json:
              schema:
                oneOf:
                  - {$ref: "#/components/schemas/Plan"}
                  - {$ref: "#/components/schemas/VROOMAnswer"}
                  - {$ref: "#/components/schemas/View"}
            application/geo+json: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
            text/csv: {}
            text/tab-separated-values: {}
            text/html: {}
            text/plain: {}
        "400": *wrong
        "404": *gone
        "409": {description: The job has no plan yet., content: *error}
        default: *other

  /v1/jobs/{id}/events:
    parameters: *id
    get:
      operationId: watchJob
      summary: A job's progress, as server-sent events
      responses:
        "200":
          description: >-
            Events `progress` and then one `end`, each with a Job that lacks its plan. An event `trouble` has an Error.
            If the stream stops before `end`, ask again.
          content:
            text/event-stream: {}
        "404": *gone
        default: *other

  /v1/check:
    post:
      operationId: checkPlan
      summary: List the rules that a plan breaks, and give it fresh times
      parameters:
        - &of-job {name: job, in: query, description: Take the day from this job. Only the plan is then sent., schema: {type: string}}
        - {<<: *format, description: "Answer with the plan as a file of this kind, and with its faults as warnings."}
        - *lines
        - *driver
        - *name
        - *capacity
        - *vehicles
        - *objective
        - *round
        - *speed
        - *depot
        - *column
        - *fair
        - *use-all
        - *backhauls
      requestBody: &day-and-plan
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [plan]
              properties: {plan: *file, stops: *file, fleet: *file, durations: *file, distances: *file}
          application/octet-stream: {schema: *file}
      responses:
        "200":
          description: The verdict, whether or not the plan keeps the rules; or the file that `format` asks for.
          headers: *warned
          content:
            <<: *plans
            application/json:
              schema:
                oneOf:
                  - {$ref: "#/components/schemas/Verdict"}
                  - {$ref: "#/components/schemas/View"}
                  - {$ref: "#/components/schemas/Plan"}
                  - {$ref: "#/components/schemas/VROOMAnswer"}
        "400": *wrong
        "404": *gone
        "413": *large
        "429": *busy
        default: *other

  /v1/read:
    post:
      operationId: readDay
      summary: Say how a day is read, and plan nothing
      parameters: [*name, *capacity, *vehicles, *objective, *round, *speed, *depot, *column, *fair, *use-all, *backhauls]
      requestBody: &day
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [stops]
              properties: {stops: *file, fleet: *file, durations: *file, distances: *file}
          application/octet-stream: {schema: *file}
      responses:
        "200":
          description: How it is read, whether or not it has faults.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Reading"}}
        "400": *wrong
        "413": *large
        "429": *busy
        default: *other

  /v1/edit:
    post:
      operationId: editTable
      summary: Change cells in a spreadsheet
      parameters:
        - {name: table, in: query, schema: {type: string, enum: [stops, fleet], default: stops}}
        - name: edit
          in: query
          description: >-
            `{"line": 7, "column": 2, "text": "08:30"}`, with the line of a row of /v1/read and a column from 0. The line
            0 is a new row, and a row whose cells are all emptied is gone. `{"line": 7, "position": "LAT,LON"}` places a
            row that has only an address.
          schema: *words
        - *name
        - *capacity
        - *vehicles
        - *objective
        - *round
        - *speed
        - *depot
        - *column
        - *fair
        - *use-all
        - *backhauls
      requestBody: *day
      responses:
        "200":
          description: The file that has the table. All its other cells and sheets read as before.
          content:
            application/octet-stream: {schema: *file}
        "400": *wrong
        "413": *large
        "429": *busy
        default: *other

  /v1/placements:
    post:
      operationId: placeStop
      summary: Say why a plan leaves out a stop, and what each of a few vehicles would add or break by taking it
      parameters:
        - {name: stop, in: query, description: "An id, served or not. It is required, here or in the form.", schema: {type: string}}
        - {name: vehicle, in: query, description: Ask about this vehicle alone., schema: {type: string}}
        - *of-job
        - *name
        - *capacity
        - *vehicles
        - *objective
        - *round
        - *speed
        - *depot
        - *column
        - *fair
        - *use-all
        - *backhauls
      requestBody: *day-and-plan
      responses:
        "200":
          description: The best place on each of up to seven vehicles, those that break nothing first.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Placements"}}
        "400": *wrong
        "404": *gone
        "413": *large
        "429": *busy
        default: *other

  /health:
    get:
      operationId: getHealth
      summary: Plan a tiny day
      security: []
      responses:
        "200": {description: It worked. There is no body.}
        "403": *other
        "500": {description: It did not. There is no body.}
  /metrics:
    get:
      operationId: getMetrics
      summary: Figures for Prometheus
      responses:
        "200": {description: The figures., content: {text/plain: {}}}
        default: *other
  /assets/{folder}/{name}:
    get:
      operationId: getAsset
      summary: A file that the planning page loads. These may change with any release.
      security: []
      parameters:
        - {name: folder, in: path, required: true, schema: {type: string}}
        - {name: name, in: path, required: true, schema: {type: string}}
      responses:
        "200": {description: The file., content: {text/*: {}}}
        default: *other
  /openapi.json:
    get:
      operationId: getDescription
      summary: This description
      security: []
      responses:
        "200": {description: The description., content: {application/json: {schema: {type: object}}}}
        default: *other

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed if the server has one. The word Bearer may be left out.
  responses:
    Wrong: {description: The request is at fault., content: *error}
    TooLarge: {description: The request is past a limit of size., content: *error}
    Busy:
      description: The queue is full, or the address is past its rate.
      headers:
        Retry-After: {required: true, description: Seconds., schema: {type: integer}}
      content: *error
    Other:
      description: >-
        401, the token is wrong; 403, the host's name or the origin is not allowed; 408, the request came too slowly;
        415, its encoding is unknown; 500, the server or a router has failed; 503, try again soon.
      content: *error
  schemas:
    Error:
      type: object
      required: [code, error]
      properties:
        code: {type: integer, enum: [1, 2, 3, 4], description: "1, the server; 2, the request; 3, a router; 4, too large."}
        error: {type: string}
        file: {type: string}
        faults:
          type: array
          items:
            type: object
            required: [line, cause]
            properties:
              line: {type: integer, description: "From 1, or 0 for the file as a whole."}
              cause: {type: string}
    Reading:
      type: object
      required: [lacks_depot, geocoder, faults, warnings, notes]
      properties:
        day: {type: object, description: The day as the pages draw it. It is absent if there are faults.}
        stops: {$ref: "#/components/schemas/Table"}
        fleet: {$ref: "#/components/schemas/Table"}
        lacks_depot: {type: boolean, description: "The first row stands in for the depot, but looks like a customer."}
        geocoder: {type: boolean, description: This server looks up addresses.}
        faults: &remarks {type: array, items: {$ref: "#/components/schemas/Remark"}}
        warnings: *remarks
        notes: *words
    Table:
      type: object
      description: A table of a spreadsheet, as far as it has been read.
      required: [file, line, columns, fields, rows]
      properties:
        file: {type: string}
        sheet: {type: string}
        line: {type: integer, description: That of the headings.}
        columns:
          type: array
          items:
            type: object
            required: [heading, field]
            properties: {heading: {type: string}, field: {type: string}, unit: {type: string}, doubt: {type: string}}
        fields: {<<: *words, description: What the parameter `column` commonly gives to such columns.}
        rows:
          type: array
          items:
            type: object
            required: [line, cells]
            properties:
              line: {type: integer}
              cells: *words
              passed_over: {type: boolean, description: "It is no stop and no vehicle, as a row of totals is."}
              match: {type: string, description: What was found for its address.}
    Remark:
      type: object
      required: [line, cause]
      properties:
        table: {type: string, enum: [stops, fleet], description: "Without it, the cause names any file and line itself."}
        line: {type: integer, description: 0 for the table as a whole.}
        columns: {type: array, items: {type: integer}, description: From 0.}
        cause: {type: string}
    Job:
      type: object
      required: [id, state, created, elapsed, share, restarts, notes, warnings]
      properties:
        id: {type: string}
        state: {type: string, enum: [queued, running, done, failed, cancelled]}
        created: {type: string, format: date-time}
        expires: {type: string, format: date-time, description: Known once the job has ended.}
        elapsed: {type: number, description: Seconds of search.}
        share: {type: number, minimum: 0, maximum: 1, description: How much of the search is done.}
        restarts: {type: integer, description: How often its process has died.}
        score: {$ref: "#/components/schemas/Score"}
        notes: {<<: *words, description: What the reader chose.}
        warnings: {<<: *words, description: "What was ignored, guessed or cut short."}
        error: {type: string, description: Why it has failed.}
        plan: {$ref: "#/components/schemas/Plan"}
    Score:
      type: object
      required: [vehicles, distance, cost, unserved]
      properties:
        vehicles: {type: integer}
        distance: {type: number}
        cost: {type: number}
        unserved: {type: integer, description: Stops without a prize that are left out.}
    Verdict:
      type: object
      required: [feasible, faults, warnings]
      description: It lacks the score and the plan if a route has no vehicle or no road.
      properties:
        feasible: {type: boolean, description: The plan breaks no rule and leaves out no required stop.}
        faults: *words
        warnings: *words
        score: {$ref: "#/components/schemas/Score"}
        plan: {$ref: "#/components/schemas/Plan"}
    Placements:
      type: object
      required: [stop, moves, placements, warnings]
      properties:
        stop: {type: string}
        moves: {<<: *words, description: "The stop, with those that must be on its vehicle."}
        reason: {type: string, description: "Why the plan leaves it out, if it does."}
        warnings: *words
        placements:
          type: array
          items:
            type: object
            required: [vehicle, name, start, cost, distance, faults, stops]
            properties:
              vehicle: {type: string, description: As plans have it.}
              name: {type: string, description: As pages show it.}
              after: {type: string, description: "The stop before, unless it comes first."}
              start: {type: string, description: "When work would start, in the day's own clock."}
              cost: {type: number, description: "What it adds to the plan without the stop: with penalties, less any prize."}
              distance: {type: number, description: Likewise.}
              faults: {<<: *words, description: The rules that it would break.}
              stops: {<<: *words, description: The vehicle's new route.}
    View:
      type: object
      required: [plan, warnings]
      properties:
        plan: {type: object, description: "The plan as the planning page draws it, with its times and faults in words."}
        warnings: *words
    Plan:
      type: object
      description: Caravan's JSON plan. The manual's page on formats has its further keys.
      required: [version, vehicles, distance, cost, routes, unserved]
      properties:
        version: {type: integer}
        vehicles: {type: integer}
        distance: {type: number}
        cost: {type: number}
        routes:
          type: array
          items:
            type: object
            required: [vehicle, distance, cost, departure, return, stops]
            properties:
              vehicle: {oneOf: [{type: string}, {type: integer}]}
              distance: {type: number}
              cost: {type: number}
              departure: {type: number}
              return: {type: number}
              stops:
                type: array
                items:
                  type: object
                  required: [id, arrival, start, departure]
                  properties: {id: {type: string}, arrival: {type: number}, start: {type: number}, departure: {type: number}}
        unserved:
          type: array
          items:
            type: object
            required: [id, cause, reason]
            properties: {id: {type: string}, cause: {type: string}, reason: {type: string}}
    VROOMRequest:
      type: object
      description: VROOM's input.
      required: [vehicles]
      properties:
        vehicles: &objects {type: array, items: {type: object}}
        jobs: *objects
        shipments: *objects
        matrices: {type: object}
        options:
          type: object
          properties:
            g: {type: boolean, description: Add distances and each route's line.}
            c: {type: boolean, description: Plan mode.}
            t: {<<: *count, description: Use at most so many cores.}
            x: {type: integer, minimum: 0, description: "The level of search, up to 5."}
            l: {type: number, minimum: 0, description: Seconds.}
    VROOMAnswer:
      type: object
      description: VROOM's output.
      required: [code, summary, unassigned, routes]
      properties:
        code: {type: integer, enum: [0]}
        summary: {type: object}
        unassigned: *objects
        routes: *objects
