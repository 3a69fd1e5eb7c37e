// Street tiles: the only thing that the page fetches from elsewhere, and only once the reader asks.

import { byId, inputById, lifetime } from "page/dom.js";

const credit = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
const refused = "The tile server sent no tiles; see Street tiles, below.";

/** @param {L.Map} map */
export function offerStreets(map) {
  linkStreets(map, inputById("streets"));
  byId("streets-tool").hidden = false;
}

/** @param {L.Map} map @param {HTMLInputElement} wanted is the box that the reader ticks */
export function linkStreets(map, wanted) {
  const address = inputById("tile-url");
  const attribution = L.control.attribution({ prefix: false });
  const tiles = L.tileLayer("", { maxZoom: 19, attribution: credit, referrerPolicy: "origin" });
  tiles.on("tileerror", () => attribution.setPrefix(refused)).on("tileload", () => attribution.setPrefix(false));

  const update = () => {
    tiles.remove();
    attribution.remove();
    if (!wanted.checked) return;
    attribution.addTo(map);
    tiles.setUrl(address.value).addTo(map);
  };
  for (const input of [wanted, address]) input.addEventListener("change", update, { signal: lifetime(map) });
  update();
  byId("tile-settings").hidden = false;
}
