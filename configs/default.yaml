version: 1
searchers:
  - {method: construct, role: construct}
  - {method: route-removal, start: best, turn: 2%, until: 0.3}
  - {method: ruin-recreate, count: per-thread, start: part, turn: 50ms}
  - {method: local-search, role: polish, share: 0.05, turn: 50ms}
