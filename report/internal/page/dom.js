"use strict";
// Text from a scenario only ever goes into textContent, so that it stays text.
const colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"];
const byId = (id) => document.getElementById(id);
const svgTags = ["svg", "g", "path", "circle", "rect", "line", "text", "title"];

function assign(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
}

function add(parent, tag, attributes = {}, text = "") {
  const namespace = svgTags.includes(tag) ? "2000/svg" : "1999/xhtml";
  const node = document.createElementNS(`http://www.w3.org/${namespace}`, tag);
  assign(node, attributes);
  node.textContent = text;
  return parent.appendChild(node);
}

const clock = (seconds) =>
  [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60].map((n) => String(n).padStart(2, "0")).join(":");

const plural = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

// nthColour goes on past the palette in steps of the golden angle, which keeps neighbours apart.
const nthColour = (n) => colours[n] ?? `hsl(${(n * 137.5 + 40) % 360} 70% ${n % 2 ? 30 : 42}%)`;
