# Every key of version 1.
version: 1
pool:
  per_stop: 0.2
  min_size: 10
  max_size: 50
  training: 4
  bias: 3
  weights: {time: 1, distance: 2, wait: 3, slack: 4}
guidance:
  enabled: true
  max_length: 0.1
  phases:
    - {group: worst, pattern: infrequent, trend: unpromising, order: prohibit, length: falling, step: 5}
    - {group: elite, pattern: frequent, trend: promising, order: fix, length: rising}
parts: {stops: 200, routes: 5}
searchers:
  - {method: plain, role: construct}
  - method: tunable
    role: search
    count: per-thread
    start: part
    share: 2
    turn: 50ms
    from: 0.1
    until: 0.9
    min_stops: 5
    max_stops: 500
    obey: 0
    params: {depth: 3}
  - {method: plain, role: polish, count: 2, turn: 2.5%}
