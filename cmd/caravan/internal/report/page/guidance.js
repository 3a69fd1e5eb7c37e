// The arcs that the warehouse fixed or prohibited, drawn over the map one pattern at a time.

import { byId, html, inputById, theme } from "page/dom.js";
import { count, seconds } from "page/words.js";

export class Guidance {
  #wanted = inputById("arcs");
  #slider = inputById("arcs-slider");
  /** @type {Pattern[]} */
  #patterns = [];
  fixed = L.polyline([], { weight: 4, interactive: false });
  prohibited = L.polyline([], { weight: 3.5, dashArray: "6 7", interactive: false });

  /** @param {import("page/map.js").RouteMap} map */
  constructor(map) {
    this.map = map;
    this.#wanted.checked = false;
    this.#wanted.addEventListener("change", () => this.#switch());
    this.#slider.addEventListener("input", () => this.#paint());
  }

  /** Takes the patterns to choose from, and shows the last. @param {Pattern[]} patterns */
  draw(patterns) {
    this.#patterns = patterns;
    byId("arcs-tool").hidden = patterns.length === 0 && !this.#wanted.checked;
    this.#slider.hidden = patterns.length < 2;
    this.#slider.value = this.#slider.max = String(patterns.length - 1);
    if (this.#wanted.checked) this.#paint();
  }

  /** Brings the map into view, with a pattern on it. @param {Pattern} pattern */
  reveal(pattern) {
    this.#slider.value = String(this.#patterns.indexOf(pattern));
    this.#wanted.checked = true;
    this.#switch();
    byId("overview").scrollIntoView({ block: "center" });
  }

  #switch() {
    const on = this.#wanted.checked;
    byId("arcs-bar").hidden = !on;
    this.map.fade(on);
    for (const layer of [this.fixed, this.prohibited]) on ? layer.addTo(this.map.leaflet) : layer.remove();
    if (on) this.#paint();
  }

  #paint() {
    const pattern = this.#patterns.at(Number(this.#slider.value));
    const caption = [
      html("span", {}, [pattern ? `Phase ${pattern.phase}, at ${seconds(pattern.at)}` : "No pattern yet"]),
    ];
    for (const order of /** @type {const} */ (["fixed", "prohibited"])) {
      const arcs = pattern?.[order] ?? [];
      // In an arc, stop 0 is the start or the end of any route, and so a place only where all have the same.
      const placed = arcs.filter((arc) => this.map.day.fleet.roundTrips || !arc.includes(0));
      this[order].setStyle({ color: theme(order) }).setLatLngs(placed.map((arc) => arc.map((s) => this.map.points[s])));
      if (arcs.length === 0) continue;
      caption.push(html("span", {}, [html("i", { class: `key ${order}` }), `${count(arcs.length, "arc")} ${order}`]));
    }
    byId("arcs-caption").replaceChildren(...caption);
  }
}
