// The depot: a small map of the stops on which to click it, and a field in which to type it.

import { html, lifetime, onThemeChange, theme } from "page/dom.js";
import { onTheGlobe } from "page/projection.js";
import { linkStreets } from "page/streets.js";
import { depotOf } from "planner/intake-draft.js";
import { button, form, input, tag } from "planner/intake-parts.js";

export class DepotCard {
  /** @type {StopMap | undefined} */
  #map;
  /** The user has asked to move a depot that the file has. */
  #moving = false;
  #given = "";
  #says = html("p", { class: "intake-says" });
  #holder = html("div", { class: "intake-map" });
  #field = input({ id: "intake-depot" });
  #label = html("label", { for: "intake-depot" });
  #clear = button("Clear", () => this.tray.setDepot(""));
  #move = button("Move it", () => {
    this.#moving = !this.#moving;
    this.draw();
  });
  #form = form(
    () => this.tray.setDepot(this.#field.value.trim()),
    [this.#label, this.#field, html("button", {}, ["Set"]), this.#clear],
  );
  element = html("section", { id: "intake-depots", class: "card" }, [
    html("div", { class: "heading" }, [html("h2", {}, ["Depot"]), this.#move]),
    this.#says,
    this.#holder,
    this.#form,
  ]);

  /** @param {import("planner/intake-tray.js").Tray} tray */
  constructor(tray) {
    this.tray = tray;
  }

  reset() {
    this.#map?.remove();
    [this.#map, this.#moving, this.#given, this.#field.value] = [undefined, false, "", ""];
  }

  draw() {
    const { draft, reading } = /** @type {import("planner/intake-tray.js").State} */ (this.tray.state);
    const [{ day, stops, geocoder }, given] = [reading, depotOf(draft)];
    if (day) this.#drawMap(day);
    const wanted = reading.lacks_depot || given !== "";
    const clicks = Boolean(stops && this.#map) && (wanted || this.#moving);
    this.#holder.hidden = !this.#map;
    this.#holder.classList.toggle("aiming", clicks);
    this.#move.hidden = !stops || !this.#map || wanted;
    this.#move.ariaPressed = String(this.#moving);
    this.#says.replaceChildren(...(reading.lacks_depot ? [tag("doubt")] : []), depotWords(reading, given, clicks));
    const position = this.#map?.geometry === "plane" ? "X, Y" : "Latitude, longitude";
    this.#label.textContent = `${position}; ${geocoder ? "address; " : ""}or a row’s id`;
    if (given !== this.#given) this.#field.value = this.#given = given;
    [this.#form.hidden, this.#clear.hidden] = [!stops, !given];
  }

  /** @param {Day} day */
  #drawMap(day) {
    if (this.#map && this.#map.geometry !== day.geometry) this.reset();
    if (day.geometry === "none") return;
    this.#holder.hidden = false;
    this.#map ??= new StopMap(this.#holder, day.geometry, (position) => {
      if (this.#holder.classList.contains("aiming")) this.tray.setDepot(position);
      this.#moving = false;
    });
    this.#map.draw(day);
  }
}

/** @type {(reading: Reading, given: string, clicks: boolean) => string} */
function depotWords({ day, lacks_depot }, given, clicks) {
  if (lacks_depot && !day) return "The file has no depot. Type it below, or mend the faults to get a map.";
  if (lacks_depot)
    return `The file has no depot. ${clicks ? "Click the map where it is, or type it" : "Type it"} below.`;
  if (!day) return "The map waits until the faults are mended.";
  if (clicks) return given ? "Click the map to move the depot." : "Click the map where the depot is.";
  const depots = day.stops.filter(({ depot }) => depot);
  return depots.length > 1 ? `The day has ${depots.length} depots.` : `The depot is “${depots[0].id}”.`;
}

class StopMap {
  #layers = L.layerGroup();
  /** @type {Day | undefined} */
  #day;
  /** @type {L.LatLngBounds | undefined} */
  #customers;
  /** On a plane, the stops fill a square of the size that the world has at zoom 0. */
  #plane = { x: 0, y: 0, scale: 1 };
  #watcher = new ResizeObserver(() => this.#leaflet.invalidateSize());
  #leaflet;

  /** @param {HTMLElement} holder @param {Day["geometry"]} geometry @param {(position: string) => void} pick */
  constructor(holder, geometry, pick) {
    const canvas = html("div", { role: "group", "aria-label": "Map of the stops" });
    const streets = input({ type: "checkbox" });
    holder.replaceChildren(canvas, html("label", geometry === "sphere" ? {} : { hidden: "" }, [streets, "Streets"]));
    this.geometry = geometry;
    this.#leaflet = L.map(canvas, {
      crs: geometry === "sphere" ? L.CRS.EPSG3857 : L.CRS.Simple,
      preferCanvas: true,
      attributionControl: false,
      doubleClickZoom: false,
      zoomAnimation: false, // which would outlive a map that is removed
      maxZoom: 19,
      zoomSnap: 0,
    });
    this.#leaflet.setView([0, 0], 0).addLayer(this.#layers);
    this.#leaflet.on("click", ({ latlng }) => pick(this.#inWords(latlng)));
    if (geometry === "sphere") linkStreets(this.#leaflet, streets);
    this.#watcher.observe(canvas);
    onThemeChange(() => this.#paint(), lifetime(this.#leaflet));
  }

  remove() {
    this.#watcher.disconnect();
    this.#leaflet.remove();
  }

  /** The view stays as the user has it, unless the customers have moved or a depot is out of sight. @param {Day} day */
  draw(day) {
    if (day === this.#day) return;
    this.#day = day;
    const customers = day.customers > 0 ? day.stops.filter(({ depot }) => !depot) : day.stops;
    const bounds = L.latLngBounds(customers.map(({ x, y }) => [y, x]));
    const moved = !this.#customers?.equals(bounds);
    const size = Math.max(bounds.getEast() - bounds.getWest(), bounds.getNorth() - bounds.getSouth());
    [this.#customers, this.#plane] = [bounds, { x: bounds.getWest(), y: bounds.getSouth(), scale: 128 / (size || 1) }];
    const points = day.stops.map((stop) => this.#point(day, stop));
    if (moved || !this.#leaflet.getBounds().contains(points[0])) {
      this.#leaflet
        .invalidateSize()
        .fitBounds(L.latLngBounds(points), { padding: [28, 28], maxZoom: 15, animate: false });
    }
    this.#paint();
  }

  #paint() {
    const day = this.#day;
    if (!day) return;
    const dot = {
      radius: day.customers > 1000 ? 1.5 : 3.5,
      stroke: false,
      fillColor: theme("accent"),
      fillOpacity: 0.8,
    };
    this.#layers.clearLayers();
    for (const stop of day.stops) {
      const point = this.#point(day, stop);
      const icon =
        stop.depot && L.divIcon({ className: "depot", iconSize: [14, 14], html: html("span", {}, [stop.id]) });
      const options = { interactive: false, keyboard: false };
      this.#layers.addLayer(
        icon ? L.marker(point, { icon, ...options }) : L.circleMarker(point, { ...dot, ...options }),
      );
    }
  }

  /** @param {Day} day @param {Stop} stop */
  #point(day, { x, y }) {
    const { x: west, y: south, scale } = this.#plane;
    return this.geometry === "sphere" ? onTheGlobe(day, x, y) : L.latLng((y - south) * scale, (x - west) * scale);
  }

  /** @param {L.LatLng} point */
  #inWords(point) {
    if (this.geometry === "sphere") return `${point.lat.toFixed(5)}, ${point.wrap().lng.toFixed(5)}`;
    const { x, y, scale } = this.#plane;
    return `${(x + point.lng / scale).toFixed(4)}, ${(y + point.lat / scale).toFixed(4)}`;
  }
}
