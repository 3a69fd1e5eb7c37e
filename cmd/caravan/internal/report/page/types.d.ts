// What the Go side sends (day.go, plan.go, search.go and ../live), and what the views have in common.

interface Data {
  day: Day;
  plan: Plan;
  search: Search;
  feed?: "search" | "replay";
}

interface Day {
  name: string;
  geometry: "plane" | "sphere" | "none";
  /** Zero means no limit, here and in `fleet`. */
  capacity: number;
  fleet: number;
  distanceUnit: string;
  /** Times are minutes since midnight, and not plain numbers. */
  clock: boolean;
  /** When the vehicles leave, in words. */
  departure: string;
  /** The titles of the user's own columns. */
  columns: string[];
  /** The depot, then the customers. */
  stops: Stop[];
}

interface Stop {
  id: string;
  x: number;
  y: number;
  demand: number;
  open: number;
  close?: number;
  /** The two above, in words. */
  window?: string;
  extra?: string[];
}

interface Plan {
  distance: number;
  routes: Route[];
  unserved: Unserved[];
}

interface Route {
  /** The last is the return to the depot. */
  visits: Visit[];
}

interface Visit {
  stop: number;
  arrival: number;
  start: number;
  departure: number;
  /** So far, as is `distance`. */
  delivered: number;
  distance: number;
  /** The times, in words. */
  clock: { arrival: string; wait?: string; start: string; departure: string };
}

interface Unserved {
  stop: number;
  reason: string;
}

/** Times are seconds since the run began. */
interface Search {
  now: number;
  end: number;
  bests: { at: number; vehicles: number; distance: number; actor: string }[];
  entropy: { at: number; value: number }[];
  spans: PhaseSpan[];
  patterns: Pattern[];
  actors: Actor[];
  phases: { name: string; patterns: number; arcs: number; givenUp: number }[];
}

interface PhaseSpan {
  phase: string;
  order: "fixed" | "prohibited" | "";
  from: number;
  to: number;
}

interface Pattern {
  at: number;
  phase: string;
  fixed: [from: number, to: number][];
  prohibited: [from: number, to: number][];
}

interface Actor {
  name: string;
  sent: number;
  kept: number;
  bests: number;
}

interface Frame {
  edition: number;
  plan?: Plan;
  search: Search;
  heard: number;
  finished: boolean;
}

/** A part of the page that shows the plan. Each `draw` is followed by a `pick`. */
interface View {
  draw(plan: Plan): void;
  /** Takes the index of a route, or -1 for none. */
  pick(route: number): void;
}

/** Picks a route, or lets go of it if it is picked already. */
type Picker = (route: number) => void;

declare const uPlot: typeof import("uplot");
type uPlot = import("uplot");
