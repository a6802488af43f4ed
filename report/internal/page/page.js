
function drawBlocks() {
  const centres = byId("centres").value, served = blocks.served[centres];
  const height = 30, width = height * Math.min(Math.max(blocks.aspect, 0.2), 5), most = blocks.demand.reduce((a, b) => Math.max(a, b));
  const middle = (b) => [((b % blocks.columns) + 0.5) * width, (blocks.rows - Math.floor(b / blocks.columns) - 0.5) * height];
  byId("count").textContent = centres;
  byId("grid").replaceChildren();
  const map = add(byId("grid"), "svg", { viewBox: `0 0 ${blocks.columns * width} ${blocks.rows * height}`, role: "img", "aria-label": "The grid" });
  blocks.demand.forEach((demand, b) => {
    const [x, y] = middle(b), shade = demand > 0 ? 0.1 + (0.6 * demand) / most : 0.02;
    const square = add(map, "rect", { x: x - width / 2, y: y - height / 2, width, height, fill: colours[0], "fill-opacity": shade, stroke: "#fff" });
    add(square, "title", {}, `row ${Math.floor(b / blocks.columns) + 1}, column ${(b % blocks.columns) + 1}: demand ${demand.toPrecision(3)} a day`);
    if (blocks.forbidden[b]) add(map, "path", { d: `M${x - 4} ${y - 4}l8 8m0-8l-8 8`, stroke: "#555" });
  });
  served.forEach((site, b) => {
    if (site >= 0 && blocks.demand[b] > 0) add(map, "path", { d: `M${middle(b)}L${middle(site)}`, stroke: "#222", "stroke-linecap": "round" });
  });
  served.forEach((site, b) => {
    if (site === b) add(map, "circle", { class: "centre", cx: middle(b)[0], cy: middle(b)[1], r: 7, fill: colours[1], stroke: "#fff", "stroke-width": 1.5 });
  });
}

function saveChart(figure) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(figure.querySelector("svg"))], { type: "image/svg+xml" }));
  link.download = figure.querySelector("h2").textContent.toLowerCase().replace(/\W+/g, "-") + ".svg";
  link.click();
}

for (const button of document.querySelectorAll(".save")) button.onclick = () => saveChart(button.closest("figure"));
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((d) => (d.open = true)));
if (replay) startReplay();
if (blocks) {
  const slider = byId("centres"), counts = Object.keys(blocks.served).map(Number);
  [slider.min, slider.max] = [counts[0], counts.at(-1)];
  slider.value = counts[Math.floor(counts.length / 2)];
  slider.oninput = drawBlocks;
  drawBlocks();
}
