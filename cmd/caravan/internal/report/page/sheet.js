// One driver's sheet: the figures of the route, then a line for its start, each stop, reload and pause, and its end.

import { breachesOf, breachList } from "page/breaches.js";
import { alarmed, facts, html, table } from "page/dom.js";
import { task } from "page/rules.js";
import { customers, end, loads, overloaded, pausesBefore, start } from "page/timetable.js";
import { amount, capitalised, distance, fullness, money, windows } from "page/words.js";

/** @typedef {{index: number, stop: number, visit: Visit, clock: Clock}} Line */
/** @typedef {import("page/dom.js").Column<Line> & {ofPause?: (clock: PauseClock) => Child}} Column */
/** @typedef {import("page/dom.js").Child} Child */

/** @type {(day: Day, plan: Plan, r: number) => HTMLElement} */
export function sheet(day, plan, r) {
  const [route, breaches] = [plan.routes[r], breachesOf(plan, r)];
  const lines = route.Visits.map((visit, index) => ({ index, stop: visit.Stop, visit, clock: route.clocks[index] }));
  const tasks = taskColumns(day, route);
  /** @type {Column[]} */
  const columns = [
    { title: "No.", kind: "number", cell: ({ index }) => label(route, index) },
    { title: "Stop", cell: ({ stop }) => day.stops[stop].id, ofPause: ({ kind }) => kind },
    ...tasks,
    ...timeColumns(day, route, breaches),
    ...loadColumns(day, route),
    { title: "Driven", kind: "number", cell: ({ index, visit }) => index > 0 && distance(day, visit.Distance) },
    ...extraColumns(day),
  ];
  return html("article", { class: tasks.length > 0 ? "sheet wide" : "sheet" }, [
    html("h3", {}, [route.name, html("small", {}, [day.fleet.named && `Route ${r + 1} · `, day.name])]),
    html("dl", {}, summary(day, route)),
    breaches.length > 0 && breachList(breaches),
    timetable(route, columns, lines),
  ]);
}

/** Each visit that has a place, after the pauses on the way. @type {(route: Route, columns: Column[], lines: Line[]) => HTMLElement} */
function timetable(route, columns, lines) {
  /** @type {(Line | PauseClock)[]} */
  const rows = lines.flatMap((line) => [
    ...pausesBefore(route, line.index).map(({ clock }) => clock),
    ...(line.stop >= 0 ? [line] : []),
  ]);
  const drawn = table(
    columns.map((column) => ({
      ...column,
      cell: (/** @type {Line | PauseClock} */ row, i) => ("kind" in row ? column.ofPause?.(row) : column.cell(row, i)),
    })),
    rows,
  );
  drawn.querySelectorAll("tbody tr").forEach((element, i) => {
    const row = rows[i];
    element.classList.toggle("interlude", "kind" in row || row.visit.Reload);
  });
  return drawn;
}

/** @type {(day: Day, route: Route) => Column[]} */
function taskColumns(day, route) {
  /** @param {Line} line */
  const cell = ({ index, stop, visit }) => {
    if (!visit.Reload) return task(day, day.stops[stop]);
    return `Reload for trip ${1 + route.Visits.slice(0, index + 1).filter(({ Reload }) => Reload).length}`;
  };
  const told = route.Trips > 1 || route.pauses.length > 0 || customers(route).some((v) => task(day, day.stops[v.Stop]));
  /** @param {PauseClock} clock */
  const ofPause = ({ kind, name, length }) =>
    name && name.toLowerCase() !== kind.toLowerCase() ? `${length} (${name})` : length;
  return told ? [{ title: "Task", kind: "prose", cell, ofPause }] : [];
}

/** @type {(day: Day, route: Route) => HTMLElement[]} */
function summary(day, route) {
  const { hours, clocks } = route;
  return facts([
    [start(route).Stop < 0 ? "At the first stop" : "Leave", clocks[0].departure],
    [end(route).Stop < 0 ? "Done at the last stop" : label(route, clocks.length - 1), clocks.at(-1)?.start],
    ["Shift", day.fleet.named && day.fleet.types[route.Type].shift.words],
    ["Duty", hours?.duty],
    ["Driving", hours?.driving],
    ["Work", hours?.work],
    ["Waiting", hours?.waiting],
    ["Resting", hours?.resting],
    ["Overtime", hours?.overtime],
    ["Late", route.lateness && alarmed(route.lateness, true)],
    ["Stops", amount(customers(route).length)],
    ["Trips", route.Trips > 1 && amount(route.Trips)],
    ["Distance", distance(day, route.Distance)],
    ...loads(day, route).map(
      (load) => /** @type {[string, Child]} */ ([capitalised(load.name), alarmed(fullness(load), overloaded(load))]),
    ),
    ["Cost", day.priced && money(route.Cost)],
    ["Penalties", route.penalties > 0 && money(route.penalties)],
  ]);
}

/** @type {(route: Route, index: number) => string} */
function label(route, index) {
  if (index === 0) return "From";
  if (index < route.Visits.length - 1) return String(index);
  return start(route).Stop === end(route).Stop ? "Back" : "End";
}

/** @type {(day: Day, route: Route, breaches: Breach[]) => Column[]} */
function timeColumns(day, route, breaches) {
  const last = route.Visits.length - 1;
  /** @param {Line} line */
  const late = ({ index, stop }) =>
    breaches.some((b) => (b.rule === "late" ? b.stop === stop : b.rule === "past-shift" && index === last));
  /** @type {Column} */
  const setup = { title: "Setup", kind: "number", cell: ({ clock }) => clock.setup };
  /** @type {Column} */
  const overdue = { title: "Late", kind: "number", cell: ({ clock }) => clock.late && alarmed(clock.late, true) };
  return [
    { title: "Arrive", kind: "number", cell: (line) => line.index > 0 && alarmed(line.clock.arrival, late(line)) },
    { title: "Wait", kind: "number", cell: ({ clock }) => clock.wait, ofPause: ({ wait }) => wait },
    {
      title: "Start",
      kind: "number",
      cell: ({ index, clock }) => index > 0 && index < last && clock.start,
      ofPause: ({ start }) => start,
    },
    ...(route.clocks.some((clock) => clock.setup) ? [setup] : []),
    {
      title: "Leave",
      kind: "number",
      cell: ({ index, clock }) => index < last && clock.departure,
      ofPause: ({ departure }) => departure,
    },
    { title: "Window", kind: "number", cell: ({ stop }) => windows(day.stops[stop]), ofPause: ({ window }) => window },
    ...(route.lateness ? [overdue] : []),
  ];
}

/** Each cell has a figure for each kind that the route carries. @type {(day: Day, route: Route) => Column[]} */
function loadColumns(day, route) {
  const carried = loads(day, route);
  if (carried.length === 0) return [];
  const note = day.loads.length > 1 ? carried.map(({ name }) => name).join(" · ") : undefined;
  /** @param {number[]} [byKind] */
  const figures = (byKind) => byKind && carried.map(({ kind }) => amount(byKind[kind])).join(" · ");
  /** @type {(title: string, key: "deliveries" | "pickups") => Column[]} */
  const ifAny = (title, key) =>
    customers(route).some((visit) => day.stops[visit.Stop][key])
      ? [{ title, note, kind: "number", cell: ({ stop }) => figures(day.stops[stop][key]) }]
      : [];
  /** @param {Line} line */
  const aboard = ({ index }) => {
    const byKind = route.Aboard.map((list) => list[index]);
    if (index === route.Visits.length - 1 && !byKind.some(Boolean)) return undefined;
    return alarmed(
      figures(byKind) ?? "",
      carried.some((load) => overloaded(load, byKind[load.kind])),
    );
  };
  return [
    ...ifAny("Deliver", "deliveries"),
    ...ifAny("Pick up", "pickups"),
    { title: "On board", note, kind: "number", cell: aboard },
  ];
}

/** The user's own columns. @type {(day: Day) => import("page/dom.js").Column<{stop: number}>[]} */
export const extraColumns = (day) =>
  day.columns.map((title, i) => ({ title, kind: "prose", cell: ({ stop }) => day.stops[stop].extra?.[i] }));
