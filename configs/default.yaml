version: 1
guidance: {enabled: true, max_length: 0.02}
parts: {stops: 450, share: 0.85}
searchers:
  - {method: exact, role: construct, max_stops: 12}
  - {method: construct, role: construct, max_stops: 1500}
  - {method: savings, role: construct, min_stops: 1501}
  - {method: route-removal, start: best, turn: 1%, share: 100, until: 0.5, obey: 0, max_stops: 1500, params: {patience: 0.12}}
  - {method: route-removal, start: best, turn: 1%, share: 100, until: 0.2, obey: 0, max_stops: 1500, params: {patience: 0.05}}
  - {method: route-removal, start: part, turn: 50ms, until: 0.5, obey: 0, min_stops: 1501}
  - {method: ruin-recreate, count: per-thread, start: part, turn: 60ms, min_stops: 151, params: {ample: 0.02}}
  - {method: ruin-recreate, count: per-thread, turn: 3%, max_stops: 150}
  - {method: local-search, role: polish, share: 0.03, turn: 50ms, max_stops: 1500}
