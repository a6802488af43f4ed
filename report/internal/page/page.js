
function drawBlocks() {
  const centres = byId("centres").value, served = blocks.served[centres], { rows, columns } = blocks;
  const height = 30, width = height * Math.min(Math.max(blocks.aspect, 0.2), 5);
  const most = blocks.demand.reduce((a, b) => Math.max(a, b));
  const middle = (b) => [((b % columns) + 0.5) * width, (rows - Math.floor(b / columns) - 0.5) * height];
  byId("count").textContent = centres;
  byId("grid").replaceChildren();
  const viewBox = `0 0 ${columns * width} ${rows * height}`;
  const map = add(byId("grid"), "svg", { viewBox, role: "img", "aria-label": "The grid" });
  blocks.demand.forEach((demand, b) => {
    const [x, y] = middle(b), shade = demand > 0 ? 0.1 + (0.6 * demand) / most : 0.02;
    const look = { fill: colours[0], "fill-opacity": shade, stroke: "#fff" };
    const square = add(map, "rect", { ...look, x: x - width / 2, y: y - height / 2, width, height });
    const name = `row ${Math.floor(b / columns) + 1}, column ${(b % columns) + 1}`;
    add(square, "title", {}, `${name}: demand ${demand.toPrecision(3)} a day`);
    if (blocks.forbidden[b]) add(map, "path", { d: `M${x - 4} ${y - 4}l8 8m0-8l-8 8`, stroke: "#555" });
  });
  served.forEach((site, b) => {
    if (site < 0 || !(blocks.demand[b] > 0)) return;
    add(map, "path", { d: `M${middle(b)}L${middle(site)}`, stroke: "#222", "stroke-linecap": "round" });
  });
  served.forEach((site, b) => {
    const [cx, cy] = middle(b), look = { r: 7, fill: colours[1], stroke: "#fff", "stroke-width": 1.5 };
    if (site === b) add(map, "circle", { ...look, class: "centre", cx, cy });
  });
}

function saveChart(figure) {
  const link = document.createElement("a"), text = new XMLSerializer().serializeToString(figure.querySelector("svg"));
  link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  link.download = figure.querySelector("h2").textContent.toLowerCase().replace(/\W+/g, "-") + ".svg";
  link.click();
}

for (const button of document.querySelectorAll(".save")) button.onclick = () => saveChart(button.closest("figure"));
addEventListener("beforeprint", () => document.querySelectorAll("details.table").forEach((d) => (d.open = true)));
if (replay) startReplay();
if (replay?.mapped) startFootprints();
if (blocks) {
  const slider = byId("centres"), counts = Object.keys(blocks.served).map(Number);
  [slider.min, slider.max] = [counts[0], counts.at(-1)];
  slider.value = counts[Math.floor(counts.length / 2)];
  slider.oninput = drawBlocks;
  drawBlocks();
}
