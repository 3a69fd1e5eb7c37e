// Where the stops lie on a Leaflet map.

/** @type {(day: Day) => {crs: L.CRS, points: L.LatLng[]}} */
export function project(day) {
  return day.geometry === "sphere"
    ? { crs: L.CRS.EPSG3857, points: day.stops.map(({ x, y }) => onTheGlobe(day, x, y)) }
    : { crs: L.CRS.Simple, points: onThePlane(day.stops) };
}

/**
 * Longitudes stay within half a turn of the depot's, so that no route circles the world.
 * @type {(day: Day, x: number, y: number) => L.LatLng}
 */
export const onTheGlobe = (day, x, y) => L.latLng(y, x - 360 * Math.round((x - day.stops[0].x) / 360));

/** Whatever their unit, the stops fill a square of the size that the world has at zoom 0. @param {Stop[]} stops */
function onThePlane(stops) {
  const [depot] = stops;
  const reach = stops.reduce((most, { x, y }) => Math.max(most, Math.abs(x - depot.x), Math.abs(y - depot.y)), 0);
  const scale = 128 / (reach || 1);
  return stops.map(({ x, y }) => L.latLng((y - depot.y) * scale, (x - depot.x) * scale));
}
