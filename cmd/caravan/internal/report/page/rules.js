// What only some days ask of a stop, as its card and the driver's sheet word it.

import { capitalised } from "page/words.js";

/** @type {(day: Day, stop: Stop) => string | undefined} */
export const shipment = (day, { shipment }) =>
  shipment && `${shipment.pickup ? "Pick up for" : "Deliver from"} ${day.stops[shipment.other].id}`;

/** The mark of a shipment's end: goods go up into the vehicle, and down from it. @param {Stop} stop */
export const arrow = ({ shipment }) => (shipment ? (shipment.pickup ? "↑" : "↓") : "");

/** @type {(day: Day, stop: Stop) => [string, string | undefined][]} */
export const ruleFacts = (day, stop) => [
  ["Shipment", shipment(day, stop)],
  ["Longest ride", stop.shipment?.maxRide],
  ["May be late", stop.soft],
  ["Goods ready", stop.release],
  ["Goods", stop.goods],
  ["On its route", stop.position && capitalised(stop.position)],
  ["Same vehicle as", stop.with],
  ["In place of", stop.oneOf],
  ["Locked to", stop.lock],
  ["Planned for", stop.usual],
];

/** What a driver is told of a stop, a line for each thing. @type {(day: Day, stop: Stop) => string} */
export const task = (day, stop) =>
  [shipment(day, stop), stop.goods && `Goods: ${stop.goods}`, stop.lock && `Locked to ${stop.lock}`]
    .filter(Boolean)
    .join("\n");
