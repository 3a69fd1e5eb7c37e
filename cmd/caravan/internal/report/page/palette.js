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

/** @param {number} route its index in the plan */
export const routeColour = (route) => colours[route % colours.length];
