
// marks are the outlines of sites and of the stops that are not plain deliveries, with their names in the legend.
const marks = {
  facility: { outline: "m-5-5h10v10h-10z", name: "depot or hub" },
  point: { outline: "m0-6l6 6l-6 6l-6-6z", name: "collection point" },
  vendor: { outline: "m0-6l6 11h-12z", name: "vendor" },
  charger: { outline: "m2-8l-7 9h4l-1 7l7-9h-4z", name: "charger" },
  absent: { outline: "m-3-5l3 3l3-3l2 2l-3 3l3 3l-2 2l-3-3l-3 3l-2-2l3-3l-3-3z", name: "nobody in", fill: "#b00020" },
  collect: { outline: "m0 5l5-8h-10z", name: "parcels collected", fill: "#6a3d9a" },
  charge: { outline: "m2-8l-7 9h4l-1 7l7-9h-4z", name: "charging", fill: "#007a59" },
  break: { outline: "m-5-5h4v10h-4zm6 0h4v10h-4z", name: "break", fill: "#8a5a00" },
};

const siteMark = (site) => marks[site.kind] ?? marks.facility;

function drawMark(parent, mark, [x, y]) {
  add(parent, "path", { d: `M${x} ${y}${mark.outline}`, fill: mark.fill ?? "#222", stroke: "#fff" });
}

function drawSites(layer, sites, view) {
  for (const site of sites) {
    const [x, y] = view.place(site.at), flipped = x > mapWidth - 120;
    drawMark(layer, siteMark(site), [x, y]);
    if (sites.length > 12) continue;
    const at = { x: x + (flipped ? -8 : 8), y: y - 6, "text-anchor": flipped ? "end" : "start" };
    add(layer, "text", { ...at, class: "name" }, site.name);
  }
}

// visitsOf lists a day's visits, each with the lines that describe it.
function visitsOf(day) {
  const doing = { door: "delivery", point: "left at a point", launch: "launch", pickup: "pick-up", feed: "supply" };
  return Object.entries(day.vehicles).flatMap(([number, vehicle]) =>
    vehicle.trips.flatMap((trip, k) => trip.visits.map(visitOf).map((v, i) => ({
      ...v,
      lines: () => [
        ["door", "absent", "collect"].includes(v.kinds[0]) ? `order ${v.names}` : v.names,
        v.kinds.map((kind) => doing[kind] ?? marks[kind]?.name ?? kind).join(", ") +
          (v.parcels ? `: ${plural(v.parcels, "parcel")}` : ""),
        `${vehicle.type} ${number}, trip ${k + 1}, stop ${i + 1} of ${trip.visits.length}`,
        `${clock(v.arrive)} to ${clock(v.leave)}` + (v.late ? `, ${Math.ceil(v.late / 60)} min late` : ""),
      ],
    }))),
  );
}

// showDetails describes whichever of the things is nearest to the pointer.
function showDetails(frame, view, things) {
  const tip = add(frame, "div", { class: "tip", role: "status", hidden: "" });
  const show = (event) => {
    const [x, y] = pointAt(frame, event), reach = event.pointerType === "touch" ? 24 : 10;
    let nearest = null, least = reach;
    for (const thing of things) {
      const gap = distance(view.place(thing.at), [x, y]);
      if (gap < least) [nearest, least] = [thing, gap];
    }
    tip.hidden = !nearest;
    tip.replaceChildren();
    for (const line of nearest?.lines().filter(Boolean) ?? []) add(tip, "div", {}, line);
    tip.style.left = `${(100 * x) / mapWidth}%`;
    tip.style.top = `${(100 * y) / mapHeight}%`;
    tip.style.translate = `${(-100 * x) / mapWidth}% ${y > mapHeight / 2 ? "calc(-100% - 12px)" : "16px"}`;
  };
  frame.addEventListener("pointermove", show);
  frame.addEventListener("pointerdown", show);
  frame.addEventListener("mouseleave", () => (tip.hidden = true));
}

function drawLegend(parent, day, visits) {
  const legend = add(parent, "p", { class: "legend" });
  const entry = (name, draw) => {
    const item = add(legend, "span");
    draw(add(item, "svg", { viewBox: "-8 -8 16 16" }));
    item.append(name);
  };
  entry("waiting", (svg) => add(svg, "circle", { r: 3, fill: "#fff", stroke: "#222" }));
  entry("delivered", (svg) => add(svg, "circle", { r: 2, fill: "#555" }));
  if (day.unserved) entry("not served", (svg) => add(svg, "circle", { r: 3, fill: "#fff", stroke: "#b00020" }));
  const used = [...(day.sites ?? []).map(siteMark), ...visits.flatMap(marksOf)];
  for (const mark of new Set(used)) entry(mark.name, (svg) => drawMark(svg, mark, [0, 0]));
  if (replay.streets?.lines[0]) {
    const look = { fill: "#009e7318", stroke: "#007a59", "stroke-dasharray": "3 2" };
    entry("zone", (svg) => add(svg, "path", { ...look, d: "M-7-6h14v12h-14z" }));
  }
}

const marksOf = (visit) => visit.kinds.map((kind) => marks[kind]).filter((mark) => mark?.fill);

// drawMap returns the function that moves the map to a time.
function drawMap(parent, day, view, colourOf) {
  const holder = add(parent, "div"), frame = drawGround(holder, view, () => redraw());
  const size = { viewBox: `0 0 ${mapWidth} ${mapHeight}` };
  const map = add(frame, "svg", { ...size, class: "map", role: "img", "aria-label": "Map of the day" });
  const trips = Object.entries(day.vehicles).flatMap(([number, v]) => v.trips.map((trip) => {
    const colour = colourOf(v.carriedBy ?? number);
    const line = add(map, "path", { class: v.carriedBy ? "route sortie" : "route", stroke: colour });
    return { times: trip.times, points: waypoints(trip), colour, line, radius: v.carriedBy ? 2.5 : 5 };
  }));
  const dots = day.orders.map(() => add(map, "circle", { class: "order" }));
  const fixed = add(map, "g"), moving = add(map, "g");
  const visits = visitsOf(day), sites = day.sites ?? [];
  showDetails(frame, view, [
    ...sites.map((site) => ({ at: site.at, lines: () => [site.name, siteMark(site).name] })),
    ...Object.entries(day.unserved ?? {}).map(([i, why]) => ({ at: day.orders[i], lines: () => [why, "not served"] })),
    ...visits,
  ]);
  drawLegend(holder, day, visits);
  let time = 0;

  function redraw() {
    dots.forEach((dot, i) => {
      const [cx, cy] = view.place(day.orders[i]);
      assign(dot, { cx, cy });
    });
    fixed.replaceChildren();
    drawSites(fixed, sites, view);
    moveTo(time);
  }

  function moveTo(now) {
    time = now;
    moving.replaceChildren();
    for (const visit of visits.filter((v) => v.arrive <= now)) {
      for (const mark of marksOf(visit)) drawMark(moving, mark, view.place(visit.at));
    }
    for (const { times: [load, , back], points, colour, line, radius } of trips) {
      const driven = drivenBy(points, now).map(view.place), [cx, cy] = driven.at(-1);
      assign(line, { d: "M" + driven.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L") });
      if (load <= now && now < back) add(moving, "circle", { class: "vehicle", cx, cy, r: radius, fill: colour });
    }
    day.orders.forEach(([, , placed, delivered], i) => {
      const waiting = { r: placed <= now ? 2.3 : 0, fill: "#fff", stroke: day.unserved?.[i] ? "#b00020" : "#222" };
      const done = { r: view.zoomed() ? 2.3 : 1.3, fill: "#555", stroke: "none" };
      assign(dots[i], delivered >= 0 && delivered <= now ? done : waiting);
    });
  }
  return moveTo;
}
