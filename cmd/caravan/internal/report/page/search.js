// The search: its charts, what each actor contributed, and what each phase sent.

import { Chart } from "page/chart.js";
import { byId, html, meter, table } from "page/dom.js";
import { amount, capitalised } from "page/words.js";

/** @typedef {import("page/guidance.js").Guidance} Guidance */

export class SearchView {
  /** @param {Day} day @param {Guidance} [guidance] absent where there is no map */
  constructor(day, guidance) {
    byId("search").hidden = false;
    this.guidance = guidance;
    this.measure = /** @type {"cost" | "distance"} */ (day.objective === "cost" ? "cost" : "distance");
    byId("measure").textContent = capitalised(this.measure);
    this.objective = new Chart("chart-objective", { label: capitalised(this.measure), stepped: true });
    this.vehicles = new Chart("chart-vehicles", { label: "Vehicles", stepped: true, whole: true });
    this.entropy = new Chart("chart-entropy", { label: "Entropy" });
  }

  /** @param {Search} search */
  draw(search) {
    const bests = (/** @type {"cost" | "distance" | "vehicles"} */ measure) =>
      search.bests.map((best) => ({ at: best.at, value: best[measure], note: `by ${best.actor}` }));
    this.objective.draw(bests(this.measure), search);
    this.vehicles.draw(bests("vehicles"), search);
    this.entropy.draw(search.entropy, search);
    this.guidance?.draw(search.patterns);
    byId("actors").replaceChildren(actorTable(search.actors));
    byId("phases").replaceChildren(search.phases.length > 0 ? this.#phaseTable(search) : "");
  }

  /** @param {Search} search */
  #phaseTable({ phases, patterns }) {
    return table(
      [
        { title: "Phase", cell: ({ name }) => name },
        { title: "Patterns", kind: "number", cell: (phase) => amount(phase.patterns) },
        { title: "Mean length", kind: "number", cell: (phase) => amount(phase.arcs / (phase.patterns || 1)) },
        { title: "Arcs given up", kind: "number", cell: (phase) => amount(phase.givenUp) },
        { title: "", cell: ({ name }) => this.#revealer(patterns.filter((pattern) => pattern.phase === name)) },
      ],
      phases,
    );
  }

  /** A button that shows the longest of some patterns on the map. @param {Pattern[]} patterns */
  #revealer(patterns) {
    if (!this.guidance || patterns.length === 0) return "";
    const longest = patterns.reduce((a, b) => (length(b) > length(a) ? b : a));
    const button = html("button", { type: "button", class: "link" }, ["Show on the map"]);
    button.addEventListener("click", () => this.guidance?.reveal(longest));
    return button;
  }
}

/** @param {Pattern} pattern */
const length = ({ fixed, prohibited }) => fixed.length + prohibited.length;

/** @param {Actor[]} actors */
function actorTable(actors) {
  const most = Math.max(1, ...actors.map(({ bests }) => bests));
  return table(
    [
      { title: "Actor", cell: ({ name }) => name },
      { title: "Sent", kind: "number", cell: ({ sent }) => amount(sent) },
      { title: "Kept", kind: "number", cell: ({ kept }) => amount(kept) },
      { title: "New bests", kind: "number", cell: ({ bests }) => amount(bests) },
      { title: "", cell: ({ bests }) => meter(bests / most) },
    ],
    actors,
  );
}
