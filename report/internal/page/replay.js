
function startReplay() {
  const [dayList, slider, compare, panels] = ["day", "time", "compare", "panels"].map(byId);
  const chosen = [0, Math.min(1, replay.cells.length - 1)];
  let movers = [], timer = 0;

  function drawPanel(k, day, view, hours) {
    const panel = add(panels, "div", { class: "panel" }), head = add(panel, "header");
    const list = add(head, "select", { class: "cell", "aria-label": "Cell" });
    replay.cells.forEach((c, i) => add(list, "option", { value: i }, c.name));
    list.value = chosen[k];
    list.onchange = () => {
      chosen[k] = Number(list.value);
      redraw();
    };
    if (!day) return add(head, "p", {}, "This cell has nothing to show on this day.");
    const status = add(head, "span", { class: "status" });
    const drivers = Object.keys(day.vehicles).filter((number) => !day.vehicles[number].carriedBy);
    const colourOf = (number) => nthColour(drivers.indexOf(String(number)));
    if (replay.mapped) movers.push(drawMap(panel, day, view, colourOf));
    else add(panel, "p", {}, "The places have no coordinates, so there is no map.");
    const width = Math.min(compare.checked ? 520 : 400, Math.max(panels.clientWidth, 300));
    movers.push(drawTimeline(panel, day, hours, colourOf, width), (now) => {
      const placed = day.orders.filter((o) => o[2] <= now), done = day.orders.filter((o) => o[3] >= 0 && o[3] <= now);
      status.textContent = `${placed.length} orders placed, ${done.length} delivered`;
    });
  }

  function redraw() {
    const cells = chosen.slice(0, compare.checked ? 2 : 1).map((i) => replay.cells[i]);
    const days = cells.map((c) => c.days[dayList.value]);
    const trips = days.flatMap((day) => Object.values(day?.vehicles ?? {}).flatMap((v) => v.trips));
    const end = trips.reduce((last, trip) => Math.max(last, trip.times[2]), Math.max(...cells.map((c) => c.end)));
    const hours = [Math.min(...cells.map((c) => c.start)), 60 * Math.ceil(end / 60)];
    const atEnd = slider.value === slider.max;
    [slider.min, slider.max] = hours;
    if (atEnd) slider.value = slider.max;
    panels.replaceChildren();
    panels.className = compare.checked ? "two" : "";
    movers = [];
    const view = viewOf(days.filter(Boolean));
    days.forEach((day, k) => drawPanel(k, day, view, hours));
    view.pan(0, 0);
    move();
  }

  function move() {
    byId("clock").textContent = clock(slider.valueAsNumber);
    movers.forEach((mover) => mover(slider.valueAsNumber));
  }

  const finished = () => slider.valueAsNumber + 60 > Number(slider.max);

  function tick() {
    slider.stepUp(2);
    move();
    if (finished()) toggle();
  }

  function toggle() {
    clearInterval(timer);
    if (!timer && finished()) slider.value = slider.min;
    timer = timer ? 0 : setInterval(tick, 50);
    byId("play").textContent = timer ? "Pause" : "Play";
  }

  const dayNumbers = new Set(replay.cells.flatMap((c) => Object.keys(c.days)));
  for (const day of [...dayNumbers].sort((a, b) => a - b)) add(dayList, "option", {}, day);
  slider.max = slider.value = 0;
  dayList.onchange = compare.onchange = redraw;
  slider.oninput = move;
  byId("play").onclick = toggle;
  redraw();
}
