// What the planning page sends and keeps. It also has the types of ../../report/page.

/** A day as the user gave it: files by their part of the form, and parameters. */
interface Draft {
  files: Record<string, File>;
  parameters: [name: string, value: string][];
}

/** What the dispatcher has decided: stops are ids, and vehicles are as the API calls them. It is never changed. */
interface Arrangement {
  routes: { vehicle: string; stops: string[] }[];
  lockedStops: string[];
  lockedRoutes: string[];
}

interface Remarks {
  of: "search" | "change";
  warnings: string[];
  notes: string[];
}

/** One state of the work, to which Undo can return. */
interface Step extends Arrangement {
  draft: Draft;
  /** What led to it. */
  words: string;
  remarks: Remarks;
}

/** A search that has been asked for, and has not ended. */
interface Order {
  /** Makes it safe to ask again. */
  key: string;
  parameters: Draft["parameters"];
  /** Of the job, once the server has taken it. */
  id?: string;
  /** The present step is the search's own, so a better plan replaces it. */
  placed: boolean;
}

/** All that a reload must not lose. */
interface Kept {
  steps: Step[];
  at: number;
  order?: Order;
  /** In the order of their colours. */
  vehicles: string[];
}

interface Job extends Omit<Remarks, "of"> {
  id: string;
  state: "queued" | "running" | "done" | "failed" | "cancelled";
  share: number;
  score?: { vehicles: number; distance: number; cost: number; unserved: number };
  error?: string;
}

interface EditedRoute extends Route {
  vehicle: string;
  /** The server has not seen it yet, so it has no times and no figures. */
  unchecked?: boolean;
}

interface EditedPlan extends Plan {
  routes: EditedRoute[];
  idle: { vehicle: string; name: string; type: number }[];
}

interface Verdict {
  plan: EditedPlan;
  warnings: string[];
}

interface Placements {
  reason?: string;
  moves: string[];
  placements: Placement[];
}

interface Placement {
  vehicle: string;
  name: string;
  after?: string;
  start: string;
  cost: number;
  distance: number;
  faults: string[];
  stops: string[];
}

/** Between two stops of a route. One is missing at its start, and the other at its end. */
interface Gap {
  after?: string;
  before?: string;
}

/** Where a stop is to go: to no vehicle, to its best place on one, or into a gap. */
interface Target {
  vehicle?: string;
  name?: string;
  gap?: Gap;
}

/** What the parts of the editor draw. */
interface Scene {
  day: Day;
  plan: EditedPlan;
  step: Step;
}

/** A part of the page in which stops can be taken up and put down. */
interface Surface {
  element: HTMLElement;
  /** The stop under a pointer. Unless it is `ready`, it must be held for a moment: a quick move scrolls or pans. */
  grab(event: PointerEvent): { stop: number; ready: boolean } | undefined;
  /** Finds and marks the target for a stop under a pointer, which is over that element. */
  aim(stop: number, x: number, y: number, over: Element): Target | undefined;
  /** Is told when a stop is taken up, and when it is let go. */
  carry?(carrying: boolean): void;
  /** Takes away its mark. */
  unmark?(): void;
}
