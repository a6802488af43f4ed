
// drawTimeline returns the function that moves its cursor.
function drawTimeline(parent, day, [start, end], colourOf, width) {
  const rows = Object.entries(day.vehicles).filter(([, v]) => !v.carriedBy);
  const step = rows.length > 30 ? 11 : 18, bottom = 22 + step * rows.length;
  const chart = add(add(parent, "div", { class: "timeline" }), "svg", {
    viewBox: `0 0 ${width} ${bottom + 4}`, "font-size": 10, role: "img", "aria-label": "Timeline of each vehicle",
  });
  const longest = rows.reduce((most, [number, v]) => Math.max(most, Math.min(v.type.length, 17) + number.length), 0);
  const left = 14 + 5.5 * longest;
  const x = (time) => left + ((width - left - 18) * (time - start)) / (end - start);
  const every = 3600 * Math.ceil((end - start) / 3600 / 7);
  for (let time = Math.ceil(start / every) * every; time <= end; time += every) {
    add(chart, "line", { x1: x(time), x2: x(time), y1: 16, y2: bottom, stroke: "#e4e4e4" });
    add(chart, "text", { x: x(time), y: 11, "text-anchor": "middle", fill: "#555" }, clock(time));
  }
  rows.forEach(([number, v], i) => {
    const y = 20 + i * step;
    const bar = (from, to, fill, opacity, title) => {
      const shape = { x: x(from), y, width: Math.max(x(to) - x(from), 0), height: step - 4, fill, opacity };
      add(add(chart, "rect", shape), "title", {}, `${title}, ${clock(from)} to ${clock(to)}`);
    };
    add(chart, "text", { x: left - 6, y: y + step / 2 + 1, "text-anchor": "end" }, `${v.type.slice(0, 17)} ${number}`);
    for (const { times: [load, depart, back], visits } of v.trips) {
      bar(load, depart, colourOf(number), 0.35, "loading");
      bar(depart, back, colourOf(number), 1, plural(visits.length, "stop"));
      for (const visit of visits.map(visitOf)) {
        const pause = visit.kinds.find((kind) => kind === "charge" || kind === "break");
        if (pause) bar(visit.arrive, visit.leave, "#fff", 0.65, marks[pause].name);
      }
    }
  });
  const cursor = add(chart, "line", { class: "cursor", y1: 14, y2: bottom, stroke: "#222" });
  return (now) => assign(cursor, { x1: x(now), x2: x(now) });
}
