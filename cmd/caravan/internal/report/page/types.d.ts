// What the Go side sends (../*.go and ../../live), and what the views have in common.

interface Data {
  day: Day;
  plan: Plan;
  search: Search;
  feed?: "search" | "replay";
}

interface Day {
  name: string;
  geometry: "plane" | "sphere" | "none";
  objective: "fleet" | "distance" | "cost";
  /** Costs are worth showing. */
  priced: boolean;
  distanceUnit: string;
  /** Times are minutes since midnight, and not plain numbers. */
  clock: boolean;
  twelveHour: boolean;
  /** The titles of the user's own columns. */
  columns: string[];
  /** The name of each kind of load. There is at least one. */
  loads: string[];
  fleet: Fleet;
  customers: number;
  /** A depot, the customers, then any further depots. */
  stops: Stop[];
}

interface Fleet {
  /** Zero means no limit. */
  size: number;
  /** The user has described the vehicles, so they have names and shifts of their own. */
  named: boolean;
  /** Every vehicle starts and ends at the first stop. */
  roundTrips: boolean;
  /** A capacity of null is no limit. A shift is cut to the hours of its depots. */
  types: { capacities: (number | null)[]; shift: TimeWindow }[];
}

interface Stop {
  id: string;
  x: number;
  y: number;
  depot?: boolean;
  /** By kind of load, as `pickups` is. */
  deliveries?: number[];
  pickups?: number[];
  windows: TimeWindow[];
  skills?: string[];
  priority?: number;
  /** Makes the stop optional. */
  prize?: number;
  extra?: string[];
  /** Its amounts are among the stop's own. `other` is the stop at its other end. */
  shipment?: { pickup: boolean; other: number; maxRide?: string };
  position?: "first" | "last";
  goods?: string;
  /** In words, as all that follow are: the vehicle that the stop is locked to. */
  lock?: string;
  /** The vehicle from which it is taken only at a price. */
  usual?: string;
  /** How late it may be served. Its last window then closes when it is due. */
  soft?: string;
  release?: string;
  /** The others of its set for one vehicle, and of its group. */
  with?: string;
  oneOf?: string;
}

interface TimeWindow {
  open: number;
  close?: number;
  /** Absent if the window holds no one back. */
  words?: string;
}

interface Plan {
  distance: number;
  /** Includes the prizes forgone, and not the penalties, which nobody is paid. */
  cost: number;
  forgone: number;
  penalties: number;
  /** In words, if any stop is late. */
  lateness?: string;
  /** Absent, here and in each route, where time is only distance. */
  hours?: Hours;
  routes: Route[];
  unserved: Unserved[];
  breaches: Breach[];
}

/** As much of a vrp.Timetable as the page reads. */
interface Timetable {
  Type: number;
  /** The start, each customer and reload, and the end. */
  Visits: Visit[];
  Pauses: Pause[] | null;
  Trips: number;
  Overtime: number;
  /** By kind of load, then by visit: what the vehicle carries as it leaves. */
  Aboard: number[][];
  Distance: number;
  /** Without the penalties. */
  Cost: number;
}

/** A vrp.Pause. */
interface Pause {
  /** The visit to which the vehicle is on its way. */
  Before: number;
  Arrival: number;
  Start: number;
  End: number;
}

/** A vrp.Visit. */
interface Visit {
  /** -1 for the start or the end of a route that has none. */
  Stop: number;
  Arrival: number;
  Start: number;
  /** The length of the first part of the work. */
  Setup: number;
  Departure: number;
  /** So far. */
  Distance: number;
  /** How long after it is due the work starts. */
  Late: number;
  Reload: boolean;
}

interface Route extends Timetable {
  name: string;
  /** What the API calls its vehicle. */
  vehicle?: string;
  /** Which colour it has, if not that of its place in the plan. */
  hue?: number;
  /** The times of each visit, in words. */
  clocks: Clock[];
  /** And of each of the `Pauses`. */
  pauses: PauseClock[];
  hours?: Hours;
  penalties: number;
  lateness?: string;
  /** The road that leads to each visit, as longitudes and latitudes. */
  roads?: [number, number][][];
}

interface Clock {
  arrival: string;
  wait?: string;
  start: string;
  setup?: string;
  departure: string;
  late?: string;
}

interface PauseClock extends Clock {
  kind: "Break" | "Rest";
  name?: string;
  length: string;
  window?: string;
}

/** In words. */
type Hours = Record<"duty" | "driving" | "work" | "waiting", string> & { resting?: string; overtime?: string };

interface Unserved {
  stop: number;
  reason: string;
}

/** A vrp.Violation. */
interface Breach {
  rule: string;
  /** -1 if it is of the whole plan. */
  route: number;
  stop: number;
  value: number;
  limit: number;
  words: string;
}

/** Times are seconds since the run began. */
interface Search {
  now: number;
  end: number;
  bests: { at: number; vehicles: number; distance: number; cost: number; actor: string }[];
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
