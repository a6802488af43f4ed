"use strict";
// Text from a scenario only ever goes into textContent, so that it stays text.
const colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"];
const byId = (id) => document.getElementById(id);
const svgTags = ["svg", "g", "path", "circle", "rect", "line", "text", "title"];

function add(parent, tag, attributes = {}, text = "") {
  const node = svgTags.includes(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

const clock = (s) => [Math.floor(s / 3600), Math.floor(s / 60) % 60].map((n) => String(n).padStart(2, "0")).join(":");

// waypoints lists where a trip is at the ends of its legs, as [x, y, time].
function waypoints([, depart, back, x, y, ...visits]) {
  const points = [[x, y, depart]];
  for (let i = 0; i < visits.length; i += 4) points.push([visits[i], visits[i + 1], visits[i + 2]], [visits[i], visits[i + 1], visits[i + 3]]);
  return [...points, [x, y, back]];
}

function drivenBy(points, now) {
  const next = points.findIndex((p) => p[2] > now);
  if (next < 0) return points;
  if (next === 0) return points.slice(0, 1);
  const [a, b] = [points[next - 1], points[next]];
  const share = (now - a[2]) / (b[2] - a[2]);
  return [...points.slice(0, next), [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]];
}

// projection fits the given days into one frame, so that two cells share a scale.
function projection(days) {
  const places = days.flatMap((d) => [...d.orders, ...(d.sites ?? []).filter((s) => s.kind !== "supplier").map((s) => s.at)]);
  const range = (k) => places.reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [Infinity, -Infinity]);
  const [[left, right], [bottom, top]] = [range(0), range(1)];
  const scale = Math.min(560 / (right - left || 1), 460 / (top - bottom || 1));
  return { scale, place: ([x, y]) => [300 + (x - (left + right) / 2) * scale, 250 - (y - (bottom + top) / 2) * scale] };
}

function drawScale(map, scale) {
  const km = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].find((k) => k * 100 * scale > 45) ?? 5000;
  add(map, "path", { d: `M12 484v4h${km * 100 * scale}v-4`, fill: "none", stroke: "#555" });
  add(map, "text", { x: 16, y: 482, "font-size": 11, fill: "#555" }, `${km} km`);
}

function drawSites(map, sites, place) {
  for (const site of sites) {
    const [x, y] = place(site.at);
    const outline = { point: "m0-6l6 6l-6 6l-6-6z", vendor: "m0-6l6 11h-12z" }[site.kind] ?? "m-5-5h10v10h-10z";
    add(add(map, "path", { d: `M${x} ${y}${outline}`, fill: "#222", stroke: "#fff" }), "title", {}, site.name);
    if (sites.length <= 12) {
      const style = { x: x + (x > 480 ? -8 : 8), y: y - 6, "font-size": 11, "paint-order": "stroke", stroke: "#fff", "stroke-width": 3 };
      add(map, "text", { ...style, "text-anchor": x > 480 ? "end" : "start" }, site.name);
    }
  }
}

// drawMap returns the function that moves the map to a time.
function drawMap(parent, day, { place, scale }, colourOf) {
  const map = add(parent, "svg", { class: "map", viewBox: "0 0 600 500", role: "img", "aria-label": "Map of the day" });
  const path = (points) => "M" + points.map((p) => place(p).map((n) => n.toFixed(1)).join(" ")).join("L");
  const trips = Object.values(day.vehicles).flatMap((v) =>
    v.trips.map((trip) => ({
      load: trip[0], back: trip[2], points: waypoints(trip), colour: colourOf(v.type), carried: v.carried,
      line: add(map, "path", { class: "route", fill: "none", stroke: colourOf(v.type), "stroke-width": v.carried ? 0.6 : 1.2, "stroke-opacity": 0.75 }),
    })),
  );
  const dots = day.orders.map((o) => add(map, "circle", { class: "order", cx: place(o)[0], cy: place(o)[1] }));
  drawSites(map, day.sites ?? [], place);
  drawScale(map, scale);
  const moving = add(map, "g");
  return (now) => {
    moving.replaceChildren();
    for (const trip of trips) {
      const driven = drivenBy(trip.points, now);
      trip.line.setAttribute("d", path(driven));
      const [cx, cy] = place(driven.at(-1));
      if (trip.load <= now && now < trip.back) add(moving, "circle", { class: "vehicle", cx, cy, r: trip.carried ? 2.5 : 5, fill: trip.colour, stroke: "#fff" });
    }
    day.orders.forEach(([, , placed, delivered], i) => {
      const done = delivered >= 0 && delivered <= now;
      const look = done ? { r: 1.4, fill: "#888", stroke: "none" } : { r: placed <= now ? 2.3 : 0, fill: "#fff", stroke: "#222" };
      for (const [name, value] of Object.entries(look)) dots[i].setAttribute(name, value);
    });
  };
}

// drawTimeline returns the function that moves its cursor.
function drawTimeline(parent, day, [start, end], colourOf, width) {
  const rows = Object.entries(day.vehicles).filter(([, v]) => !v.carried);
  const step = rows.length > 30 ? 11 : 16, bottom = 22 + step * rows.length;
  const chart = add(add(parent, "div", { class: "timeline" }), "svg", { viewBox: `0 0 ${width} ${bottom + 4}`, "font-size": 10, role: "img", "aria-label": "Timeline of each vehicle" });
  const x = (time) => 110 + ((width - 128) * (time - start)) / (end - start);
  const every = 3600 * Math.ceil((end - start) / 3600 / 7);
  for (let time = Math.ceil(start / every) * every; time <= end; time += every) {
    add(chart, "line", { x1: x(time), x2: x(time), y1: 16, y2: bottom, stroke: "#e4e4e4" });
    add(chart, "text", { x: x(time), y: 11, "text-anchor": "middle", fill: "#555" }, clock(time));
  }
  rows.forEach(([number, v], i) => {
    const y = 20 + i * step, bar = (from, to, opacity) => ({ x: x(from), y, width: Math.max(x(to) - x(from), 0), height: step - 4, fill: colourOf(v.type), opacity });
    add(chart, "text", { x: 104, y: y + step / 2 + 1, "text-anchor": "end" }, `${v.type.slice(0, 17)} ${number}`);
    for (const [load, depart, back] of v.trips) {
      add(chart, "rect", bar(load, depart, 0.35));
      add(add(chart, "rect", bar(depart, back, 1)), "title", {}, `loads ${clock(load)}, leaves ${clock(depart)}, back ${clock(back)}`);
    }
  });
  const cursor = add(chart, "line", { class: "cursor", y1: 14, y2: bottom, stroke: "#222" });
  return (now) => ["x1", "x2"].forEach((name) => cursor.setAttribute(name, x(now)));
}

function startReplay() {
  const [dayList, slider, compare, panels] = ["day", "time", "compare", "panels"].map(byId);
  const vehicles = replay.cells.flatMap((c) => Object.values(c.days).flatMap((d) => Object.values(d.vehicles)));
  const types = [...new Set(vehicles.map((v) => v.type))];
  const chosen = [0, Math.min(1, replay.cells.length - 1)];
  let movers = [], timer = 0;

  function drawPanel(k, day, frame, hours, colourOf) {
    const panel = add(panels, "div", { class: "panel" }), head = add(panel, "header");
    const list = add(head, "select", { class: "cell", "aria-label": "Cell" });
    replay.cells.forEach((c, i) => add(list, "option", { value: i }, c.name));
    list.value = chosen[k];
    list.onchange = () => { chosen[k] = Number(list.value); redraw(); };
    if (!day) return add(head, "p", {}, "This cell has nothing to show on this day.");
    const legend = add(head, "p", { class: "legend" }), status = add(legend, "span", { class: "status" });
    for (const type of new Set(Object.values(day.vehicles).map((v) => v.type))) {
      const entry = add(legend, "span");
      add(entry, "i").style.background = colourOf(type);
      entry.append(type);
    }
    if (replay.mapped) movers.push(drawMap(panel, day, frame, colourOf));
    else add(panel, "p", {}, "The places have no coordinates, so there is no map.");
    movers.push(drawTimeline(panel, day, hours, colourOf, compare.checked ? 520 : 400), (now) => {
      const placed = day.orders.filter((o) => o[2] <= now), done = day.orders.filter((o) => o[3] >= 0 && o[3] <= now);
      status.textContent = `${placed.length} orders placed, ${done.length} delivered`;
    });
  }

  function redraw() {
    const cells = chosen.slice(0, compare.checked ? 2 : 1).map((i) => replay.cells[i]), days = cells.map((c) => c.days[dayList.value]);
    const hours = [Math.min(...cells.map((c) => c.start)), Math.max(...cells.map((c) => c.end))];
    const shown = types.filter((type) => days.some((d) => d && Object.values(d.vehicles).some((v) => v.type === type)));
    [slider.min, slider.max] = hours;
    panels.replaceChildren();
    panels.className = compare.checked ? "two" : "";
    movers = [];
    days.forEach((day, k) => drawPanel(k, day, projection(days.filter(Boolean)), hours, (type) => colours[shown.indexOf(type) % colours.length]));
    move();
  }

  function move() {
    byId("clock").textContent = clock(slider.valueAsNumber);
    movers.forEach((mover) => mover(slider.valueAsNumber));
  }

  function toggle() {
    clearInterval(timer);
    if (!timer && slider.valueAsNumber + 60 > Number(slider.max)) slider.value = slider.min;
    timer = timer ? 0 : setInterval(() => { slider.stepUp(2); move(); if (slider.valueAsNumber + 60 > Number(slider.max)) toggle(); }, 50);
    byId("play").textContent = timer ? "Pause" : "Play";
  }

  [...new Set(replay.cells.flatMap((c) => Object.keys(c.days)))].sort((a, b) => a - b).forEach((day) => add(dayList, "option", {}, day));
  slider.max = replay.cells[0].end;
  slider.value = replay.cells[0].end;
  dayList.onchange = compare.onchange = redraw;
  slider.oninput = move;
  byId("play").onclick = toggle;
  redraw();
}
