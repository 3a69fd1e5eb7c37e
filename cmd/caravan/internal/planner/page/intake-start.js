// The ways in: a file, pasted cells, or the example.

import { html, svg } from "page/dom.js";
import { example, snapshot } from "planner/intake-draft.js";
import { button, fileInput, form } from "planner/intake-parts.js";

/** @typedef {import("planner/intake-tray.js").Tray} Tray */

/** Of two files, the smaller is taken for the vehicles. @param {Tray} tray @param {File[]} files */
export function openFiles(tray, files) {
  const [stops, fleet, more] = [...files].sort((a, b) => b.size - a.size);
  if (more) return tray.complain("Give one file of stops, and at most one of vehicles.");
  return tray.open(async () => {
    const rest = fleet && { fleet: await snapshot(fleet) };
    return { files: { stops: await snapshot(stops), ...rest }, parameters: [] };
  }, true);
}

/** @param {Tray} tray @param {string} text */
export const openText = (tray, text) => openFiles(tray, [new File([text], "Pasted cells.tsv")]);

/** @param {Tray} tray @param {HTMLElement} back leads to the day that is open */
export function startCard(tray, back) {
  const file = fileInput("intake-file", (files) => openFiles(tray, files));
  file.multiple = true;
  const cells = /** @type {HTMLTextAreaElement} */ (
    html("textarea", { id: "intake-cells", rows: 6, required: "", wrap: "off" })
  );
  const label = html("label", { for: cells.id }, [
    "Copy the cells in your spreadsheet, with their headings, and paste them here.",
  ]);
  const use = html("button", { class: "primary" }, ["Use these cells"]);
  const pasting = form(() => openText(tray, cells.value), [label, cells, use], { hidden: "" });
  const offerPasting = () => {
    pasting.hidden = false;
    cells.focus();
  };
  return html("section", { id: "intake-start", class: "card" }, [
    html("div", { class: "zone" }, [
      picture(),
      html("h2", {}, ["Drop the day’s spreadsheet here"]),
      html("p", {}, ["An Excel workbook or a CSV file, with a row for each stop. Your own headings will do."]),
      html("div", { class: "actions" }, [
        button("Choose a file", () => file.click(), { class: "primary" }),
        button("Paste cells", offerPasting, { id: "intake-paste" }),
        button("Open the example", () => tray.open(example, false), { id: "intake-example" }),
        file,
      ]),
      pasting,
      back,
    ]),
    html(
      "dl",
      {},
      hints.map(([term, words]) => html("div", {}, [html("dt", {}, [term]), html("dd", {}, [words])])),
    ),
  ]);
}

const hints = [
  ["Where each stop is", "Latitude and longitude; or an address, if this server looks them up."],
  ["What it needs, if you know", "Its load, the hours at which it is open, and the minutes spent there."],
  ["The depot and vehicles", "If the file has none, you add them next. They are remembered for tomorrow."],
];

/** A sheet that becomes a route. */
function picture() {
  const stops = [
    [112, 44],
    [128, 12],
    [160, 22],
    [170, 52],
  ].map(([cx, cy]) => svg("circle", { cx, cy, r: 5 }));
  return svg("svg", { viewBox: "0 0 180 68", width: 180, height: 68, "aria-hidden": "true" }, [
    svg("rect", { x: 2, y: 8, width: 58, height: 52, rx: 7, class: "cells" }),
    svg("path", { d: "M2 22h58M2 35h58M2 48h58M22 8v52M72 34h20m-6-6 6 6-6 6", class: "cells" }),
    svg("path", { d: "M140 58 112 44 128 12 160 22 170 52z" }),
    ...stops,
    svg("rect", { x: 133, y: 51, width: 14, height: 14, rx: 3, class: "home" }),
  ]);
}
