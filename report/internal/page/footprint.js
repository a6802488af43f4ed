
// A footprint is what a cell's trips leave in each square of a grid, on a mean day.
const measures = [
  { name: "Distance", unit: "km", perKm: () => 1 },
  { name: "CO2 from exhausts", unit: "kg", perKm: (exhaust) => exhaust.CO2 / 1000 },
  { name: "NOx from exhausts", unit: "g", perKm: (exhaust) => exhaust.NOx },
  { name: "Particulates from exhausts", unit: "g", perKm: (exhaust) => exhaust.PM },
];
const shades = ["#fff7d4", "#fee9a0", "#fec966", "#f9963a", "#d4560c", "#8a2c04"];
const figure = (x, digits = 3) => String(Number(x.toPrecision(digits)));

// kmBySquare returns a map from each type of vehicle to its km a day in each square.
function kmBySquare(cell, side) {
  const byType = new Map(), days = Object.values(cell.days);
  for (const vehicle of days.flatMap((day) => Object.values(day.vehicles))) {
    if (!byType.has(vehicle.type)) byType.set(vehicle.type, new Map());
    const squares = byType.get(vehicle.type);
    for (const trip of vehicle.trips) {
      // The trip's own km are spread along its line, so that the totals are those of the tables.
      const points = waypoints(trip), drawn = points.reduce((sum, p, i) => sum + distance(p, points[i - 1] ?? p), 0);
      const kmPerStep = trip.metres / 1000 / drawn;
      for (let i = 1; i < points.length; i++) {
        const length = distance(points[i - 1], points[i]), pieces = Math.min(Math.ceil((4 * length) / side), 2000);
        for (let k = 0; k < pieces; k++) {
          const square = between(points[i - 1], points[i], (k + 0.5) / pieces).map((n) => Math.floor(n / side)).join();
          squares.set(square, (squares.get(square) ?? 0) + ((length / pieces) * kmPerStep) / days.length);
        }
      }
    }
  }
  return byType;
}

function footprintOf(cell, byType, measure) {
  const squares = new Map();
  for (const [type, kms] of byType) {
    const perKm = measure.perKm(cell.exhaust?.[type] ?? {});
    for (const [square, km] of perKm > 0 ? kms : []) squares.set(square, (squares.get(square) ?? 0) + km * perKm);
  }
  return squares;
}

function startFootprints() {
  // Each strategy is shown once, by the first of its cells that is a choice.
  const choicesFirst = [...replay.cells].sort((a, b) => (a.hindsight ?? 0) - (b.hindsight ?? 0));
  const cells = choicesFirst.filter((c, i) => choicesFirst.findIndex((d) => d.strategy === c.strategy) === i);
  const days = cells.flatMap((c) => Object.values(c.days)), wholeScale = viewOf(days).scale;
  const sides = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];
  const side = sides.find((steps) => steps * wholeScale > 6) ?? 10000;
  const kms = cells.map((cell) => kmBySquare(cell, side)), list = byId("measure");
  const offered = measures.filter((measure) => cells.some((c, i) => footprintOf(c, kms[i], measure).size));
  offered.forEach((measure, i) => add(list, "option", { value: i }, measure.name));
  byId("clean").hidden = offered.length > 1 || !cells.every((c) => c.exhaust);

  function redraw() {
    const measure = offered[list.value], footprints = cells.map((c, i) => footprintOf(c, kms[i], measure));
    const most = footprints.flatMap((f) => [...f.values()]).reduce((a, b) => Math.max(a, b), 0);
    // Each shade starts at half of the next, and the darkest at a round number.
    const darkest = Number((0.7 * most).toPrecision(1));
    const floors = shades.map((_, k) => (k ? darkest / 2 ** (shades.length - 1 - k) : 0));
    const view = viewOf(days), maps = byId("maps"), key = byId("shades");
    maps.replaceChildren();
    footprints.forEach((squares, i) => {
      const holder = add(maps, "div"), total = [...squares.values()].reduce((a, b) => a + b, 0);
      add(add(holder, "p"), "b", {}, cells[i].name).after(`: ${figure(total)} ${measure.unit} a day`);
      drawGround(holder, view, (pen) => {
        pen.globalCompositeOperation = "multiply"; // so that the streets show through
        for (const [square, amount] of squares) {
          const [column, row] = square.split(",").map(Number);
          pen.fillStyle = shades[floors.findLastIndex((floor) => amount >= floor)];
          pen.fillRect(...view.place([column * side, (row + 1) * side]), side * view.scale, side * view.scale);
        }
        pen.globalCompositeOperation = "source-over";
      });
    });
    view.pan(0, 0);
    key.replaceChildren();
    add(key, "span", {}, `${measure.unit} a day in a square of ${10 * side} m:`);
    floors.forEach((floor, k) => {
      const entry = add(key, "span");
      add(entry, "i").style.background = shades[k];
      entry.append(k ? `from ${figure(floor, 2)}` : `under ${figure(floors[1], 2)}`);
    });
  }

  list.onchange = redraw;
  byId("sampled").textContent = plural(Object.keys(cells[0].days).length, "day");
  if (offered.length) redraw();
  else byId("footprints").hidden = true;
}
