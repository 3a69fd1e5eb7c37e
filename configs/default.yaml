# The search that Caravan runs unless told otherwise. It is tuned for the best plan in seconds or minutes, and chooses
# its searchers by the number of stops alone. docs/configuration.md explains each key.
version: 1

# Leads, and the paper's four phases with short patterns: an annealing is harmed by more than a nudge.
guidance:
  max_length: 0.02

searchers:
  # A first plan. The exact method proves its plan the best, which ends the run.
  - {method: exact, role: construct, max_stops: 12}
  - {method: construct, role: construct, max_stops: 1500}
  - {method: wedges, role: construct, min_stops: 1501}

  # Vehicles come first, so each of these two has a thread to itself until it gives up. One is more stubborn.
  - {method: route-removal, start: best, share: 100, turn: 100ms, obey: 0, max_stops: 250,
     until: 0.5, params: {patience: 0.12}}
  - {method: route-removal, start: best, share: 100, turn: 100ms, obey: 0, max_stops: 250,
     until: 0.2, params: {patience: 0.05}}
  # Beyond a small plan, many quick ejections do better than few thorough ones.
  - {method: route-removal, start: best, share: 100, turn: 100ms, obey: 0, min_stops: 251, max_stops: 1500,
     until: 0.6, params: {patience: 0.12, ejected: 3, shakes: 150}}
  - {method: route-removal, start: best, share: 100, turn: 100ms, obey: 0, min_stops: 251, max_stops: 1500,
     until: 0.35, params: {patience: 0.05, shakes: 300}}
  # A large plan loses its routes one district at a time.
  - {method: route-removal, start: part, turn: 100ms, until: 0.5, obey: 0, min_stops: 1501}

  # Where the smallest fleet fills its shifts, each thread reshapes the best plan a few times. Elsewhere this is idle.
  - method: temper
    count: per-thread
    start: best
    share: 100
    turn: 11%
    from: 0.3
    until: 0.75
    obey: 0
    min_stops: 251
    max_stops: 1500
    params: {ample: 0.0007}

  # All threads anneal one plan, a part each.
  - method: ruin-recreate
    count: per-thread
    start: part
    turn: 100ms
    obey: 0.1
    min_stops: 251
    params: {hot: 3, ample: 0.015}

  # A small plan is annealed many times over: first from the melt, and then gently.
  - {method: ruin-recreate, count: per-thread, start: best, turn: 8%, until: 0.7, obey: 0.5, max_stops: 250}
  - method: ruin-recreate
    count: per-thread
    start: best
    turn: 3%
    from: 0.7
    obey: 0.5
    max_stops: 250
    params: {hot: 0.8, cold: 0.04}

  - {method: local-search, role: polish, share: 0.01, turn: 50ms, max_stops: 1500}
