
// The ground is what maps share: a view of the plane, the streets, a scale and the credit.
const mapWidth = 600, mapHeight = 500;

// viewOf fits the given days into one frame, so that all their maps share a scale. They also move together.
function viewOf(days) {
  const sites = (day) => (day.sites ?? []).filter((s) => s.kind !== "supplier").map((s) => s.at);
  const places = days.flatMap((day) => [...day.orders, ...sites(day)]);
  const range = (k) =>
    places.reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [Infinity, -Infinity]);
  const [[left, right], [bottom, top]] = places.length ? [range(0), range(1)] : [[0, 0], [0, 0]];
  const whole = {
    scale: Math.min((mapWidth - 40) / (right - left || 20), (mapHeight - 40) / (top - bottom || 20)),
    centre: [(left + right) / 2, (bottom + top) / 2],
  };
  const view = {
    ...whole,
    watchers: [],
    zoomed: () => view.scale > whole.scale,
    place: ([x, y]) => [
      mapWidth / 2 + (x - view.centre[0]) * view.scale,
      mapHeight / 2 - (y - view.centre[1]) * view.scale,
    ],
    pan(right, down) {
      view.centre = [view.centre[0] - right / view.scale, view.centre[1] + down / view.scale];
      view.watchers.forEach((watcher) => watcher());
    },
    // zoom keeps the point x, y of the map where it is.
    zoom(factor, [x, y] = [mapWidth / 2, mapHeight / 2]) {
      const scale = Math.min(view.scale * factor, Math.max(40, whole.scale * 8));
      if (scale <= whole.scale) {
        Object.assign(view, whole);
        return view.pan(0, 0);
      }
      const grown = scale / view.scale;
      view.scale = scale;
      view.pan((x - mapWidth / 2) * (1 - grown), (y - mapHeight / 2) * (1 - grown));
    },
  };
  return view;
}

let streetPaths;

// drawStreets draws on a canvas, since a city has too many streets for SVG to move smoothly.
function drawStreets(pen, view) {
  if (!replay.streets) return;
  streetPaths ??= replay.streets.lines.map((lines) => {
    const path = new Path2D();
    for (const line of lines.split(" ")) decode(line).forEach((p, i) => (i ? path.lineTo(...p) : path.moveTo(...p)));
    return path;
  });
  const [zones, main, streets, paths] = streetPaths;
  const close = Math.min(Math.max(view.scale, 1), 3);
  pen.save();
  pen.transform(view.scale, 0, 0, -view.scale, ...view.place([0, 0]));
  pen.fillStyle = "#009e7318";
  pen.fill(zones, "evenodd");
  const looks = [[paths, "#e6e6e6", 0.4], [streets, "#d6d6d6", 0.6], [main, "#bdbdbd", 1.1], [zones, "#007a59", 1]];
  for (const [path, colour, width] of looks) {
    if (path === zones) pen.setLineDash([5 / view.scale, 3 / view.scale]);
    pen.strokeStyle = colour;
    pen.lineWidth = (width * close) / view.scale;
    pen.stroke(path);
  }
  pen.restore();
}

function drawScale(parent, view) {
  const lengths = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
  const km = lengths.find((k) => k * stepsPerKm * view.scale > 45) ?? 5000;
  parent.style.width = `${(100 * km * stepsPerKm * view.scale) / mapWidth}%`;
  parent.textContent = km < 1 ? `${1000 * km} m` : `${km} km`;
}

// pointAt returns where an event is on a map.
function pointAt(frame, event) {
  const box = frame.getBoundingClientRect(), size = mapWidth / box.width;
  return [(event.clientX - box.left) * size, (event.clientY - box.top) * size];
}

function letMove(frame, view) {
  const buttons = add(frame, "div", { class: "zoom" });
  for (const [sign, name, factor] of [["+", "Zoom in", 2], ["−", "Zoom out", 0.5], ["⤢", "Show all", 0]]) {
    add(buttons, "button", { type: "button", "aria-label": name, title: name }, sign).onclick = () => view.zoom(factor);
  }
  frame.addEventListener("wheel", (event) => {
    if (event.deltaY > 0 && !view.zoomed()) return; // the reader is scrolling down the page
    event.preventDefault();
    view.zoom(event.deltaY < 0 ? 1.25 : 0.8, pointAt(frame, event));
  }, { passive: false });
  const pointers = new Map();
  frame.onpointerdown = (event) => pointers.set(event.pointerId, pointAt(frame, event));
  frame.onpointerup = frame.onpointercancel = frame.onpointerleave = (event) => pointers.delete(event.pointerId);
  frame.onpointermove = (event) => {
    const from = pointers.get(event.pointerId), to = pointAt(frame, event);
    if (!from) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, to);
    if (other) view.zoom(distance(to, other) / (distance(from, other) || 1), other);
    else view.pan(to[0] - from[0], to[1] - from[1]);
  };
}

// drawGround adds a map's frame. Whenever the view moves, it draws the streets and then calls over.
function drawGround(parent, view, over) {
  const sharpness = 2, frame = add(parent, "div", { class: "frame" });
  const canvas = add(frame, "canvas", { width: sharpness * mapWidth, height: sharpness * mapHeight });
  const scale = add(frame, "div", { class: "scale" }), pen = canvas.getContext("2d");
  if (replay.streets) {
    const href = "https://www.openstreetmap.org/copyright";
    add(frame, "a", { class: "credit", href }, "© OpenStreetMap contributors");
  }
  letMove(frame, view);
  view.watchers.push(() => {
    pen.setTransform(sharpness, 0, 0, sharpness, 0, 0);
    pen.clearRect(0, 0, mapWidth, mapHeight);
    drawStreets(pen, view);
    drawScale(scale, view);
    frame.classList.toggle("zoomed", view.zoomed());
    over(pen);
  });
  return frame;
}
