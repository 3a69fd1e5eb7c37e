// Hues that read on light and on dark. Neighbours in the list are far apart on the colour wheel.
const colours = [
  "#2f6fed",
  "#e8710a",
  "#12a071",
  "#d6409f",
  "#7c5ce6",
  "#c29a05",
  "#0aa2c0",
  "#dc4446",
  "#6a9e1f",
  "#a8683c",
  "#b04fd8",
  "#5b7c99",
];

/** @type {(plan: Plan, r: number) => string} */
export const routeColour = (plan, r) => colours[(plan.routes[r].hue ?? r) % colours.length];

/** What tells a route from another of its colour. @type {(day: Day, plan: Plan, r: number) => string} */
export const routeNumber = (day, plan, r) =>
  (!day.fleet.named && plan.routes[r].vehicle?.match(/^\d{1,5}$/)?.[0]) || String(r + 1);
