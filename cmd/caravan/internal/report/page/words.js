// Numbers as the page writes them. The times of visits come from Go already worded, as they are on every other sheet.

const upToTwoDecimals = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

/** @param {number} value */
export const amount = (value) => upToTwoDecimals.format(value);

/** @type {(n: number, noun: string) => string} */
export const count = (n, noun) => `${amount(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @type {(day: Day, value: number) => string} */
export const distance = (day, value) => `${amount(value)} ${day.distanceUnit}`.trim();

/** @type {(day: Day, value: number) => string} */
export const load = (day, value) => (day.capacity > 0 ? `${amount(value)} / ${amount(day.capacity)}` : amount(value));

/** A time in the run. @param {number} value */
export const seconds = (value) => `${value.toFixed(1)} s`;

/** A mark on the axis of the day. @type {(day: Day, time: number) => string} */
export function tick(day, time) {
  if (!day.clock) return amount(time);
  const minutes = Math.round(time);
  return [Math.floor(minutes / 60) % 24, minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** The visit that ends a route: the return to the depot, which holds its totals. @param {Route} route */
export const homecoming = (route) => route.visits[route.visits.length - 1];
