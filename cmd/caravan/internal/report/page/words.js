// Numbers as the page writes them. The times of visits come from Go already worded, as they are on every other sheet.

const upToTwoDecimals = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const twoDecimals = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const [twelveHours, allHours] = [
  new Intl.DateTimeFormat("en", { hourCycle: "h12", hour: "numeric", minute: "2-digit", timeZone: "UTC" }),
  new Intl.DateTimeFormat("en", { hourCycle: "h23", hour: "2-digit", minute: "2-digit", timeZone: "UTC" }),
];

/** @param {number} value */
export const amount = (value) => upToTwoDecimals.format(value);

/** @type {(n: number, noun: string) => string} */
export const count = (n, noun) => `${amount(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @type {(day: Day, value: number) => string} */
export const distance = (day, value) => `${twoDecimals.format(value)} ${day.distanceUnit}`.trim();

/** In the user's currency, which the page does not know. @param {number} value */
export const money = (value) => twoDecimals.format(value);

/** @type {(load: import("page/timetable.js").Load) => string} */
export const fullness = ({ peak, capacity }) => amount(peak) + (capacity === null ? "" : ` / ${amount(capacity)}`);

/** Amounts by kind of load, each under its name if there are several. @type {(day: Day, list?: number[]) => string} */
export const amounts = (day, list = []) =>
  list
    .flatMap((value, kind) =>
      value > 0 ? [list.length > 1 ? `${day.loads[kind]} ${amount(value)}` : amount(value)] : [],
    )
    .join("\n");

/** A line for each window. @param {Stop} stop */
export const windows = (stop) => stop.windows.map(({ words }) => words).join("\n");

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A time in the run. @param {number} value */
export const seconds = (value) => `${value.toFixed(1)} s`;

/** A mark on the axis of the day. @type {(day: Day, time: number) => string} */
export function tick(day, time) {
  if (!day.clock) return amount(time);
  return (day.twelveHour ? twelveHours : allHours).format(time * 60_000);
}
