# The search of a small day that is to be answered within a tenth of a second. The default preset would give half of that
# to removing routes, and split the rest into coolings of a hundred steps.
version: 1
guidance: {enabled: false}
searchers:
  - {method: exact, role: construct, max_stops: 12}
  - {method: construct, role: construct}
  - method: ruin-recreate
    count: per-thread
    start: best
    turn: 25%
    params: {removed: 6, trades: 0.1, feasible: 1, hot: 1.5, cold: 0.15, places: 12}
