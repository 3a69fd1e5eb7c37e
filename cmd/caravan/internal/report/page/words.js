// Numbers as the page writes them. The times of visits come from Go already worded, as they are on every other sheet.

const upToTwoDecimals = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const twoDecimals = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** @param {number} value */
export const amount = (value) => upToTwoDecimals.format(value);

/** @type {(n: number, noun: string) => string} */
export const count = (n, noun) => `${amount(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @type {(day: Day, value: number) => string} */
export const distance = (day, value) => `${twoDecimals.format(value)} ${day.distanceUnit}`.trim();

/** @type {(day: Day, value: number) => string} */
export const load = (day, value) => (day.capacity > 0 ? `${amount(value)} / ${amount(day.capacity)}` : amount(value));

/** A time in the run. @param {number} value */
export const seconds = (value) => `${value.toFixed(1)} s`;

/** A mark on the axis of the day. @type {(day: Day, time: number) => string} */
export function tick(day, time) {
  if (!day.clock) return amount(time);
  const hourCycle = day.departure.includes("M") ? "h12" : "h23"; // AM or PM, if that is the user's way
  const hour = hourCycle === "h12" ? "numeric" : "2-digit";
  return new Date(time * 60_000).toLocaleTimeString("en", { hourCycle, hour, minute: "2-digit", timeZone: "UTC" });
}

/** The visit that ends a route: the return to the depot, which holds its totals. @param {Route} route */
export const homecoming = (route) => route.visits[route.visits.length - 1];
