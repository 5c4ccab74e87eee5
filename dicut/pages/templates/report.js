// Without this script the page still reads from top to bottom. With it, the map drives the panel.
"use strict";
document.body.classList.add("interactive");

const map = document.getElementById("map");
const links = document.getElementById("links");
const panel = document.getElementById("panel");
const chips = new Map([...map.querySelectorAll(".chip")].map((chip) => [chip.hash.slice(1), chip]));
const [uses, lines] = ["uses", "lines"].map((key) =>
  [...chips.values()].flatMap((user) =>
    user.dataset[key].split(" ").filter((id) => chips.has(id)).map((id) => [chips.get(id), user]),
  ),
);
let chosen = null;

function curve(used, user) {
  const origin = map.getBoundingClientRect();
  const [from, to] = [used, user].map((chip) => chip.getBoundingClientRect());
  const [x1, x2] = [from, to].map((box) => box.left + box.width / 2 - origin.left);
  const ends = from.top < to.top ? [from.bottom, to.top] : [from.top, to.bottom];
  const [y1, y2] = ends.map((y) => y - origin.top);
  const path = document.createElementNS(links.namespaceURI, "path");
  path.setAttribute("d", `M${x1} ${y1}C${x1} ${(y1 + y2) / 2} ${x2} ${(y1 + y2) / 2} ${x2} ${y2}`);
  return path;
}

function drawLinks() {
  const touching = uses.filter((pair) => pair.includes(chosen));
  const strong = touching.map((pair) => curve(...pair));
  strong.forEach((path) => path.classList.add("related"));
  links.querySelector("g").replaceChildren(...lines.map((pair) => curve(...pair)), ...strong);
  for (const chip of chips.values()) {
    chip.classList.toggle("related", chip !== chosen && touching.flat().includes(chip));
  }
}

function choose(id) {
  chosen?.removeAttribute("aria-current");
  chosen = chips.get(id);
  chosen.setAttribute("aria-current", "true");
  for (const article of panel.querySelectorAll(".statement")) {
    article.classList.toggle("chosen", article.id === id);
  }
  panel.scrollTop = 0;
  drawLinks();
}

function followAddress() {
  const id = location.hash.slice(1);
  panel.classList.toggle("open", chips.has(id));
  if (!chips.has(id)) return;
  choose(id);
  const box = chosen.getBoundingClientRect();
  // On a narrow screen the panel covers the lower part of the map.
  const isSheet = getComputedStyle(panel).position === "fixed";
  const room = isSheet ? panel.getBoundingClientRect().top : innerHeight;
  if (box.top < 0 || box.bottom > room) scrollBy(0, box.top - room / 2);
  if (!isSheet) scrollBy(0, Math.max(0, Math.min(map.getBoundingClientRect().top - 16, box.top)));
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey) return;
  if (!chips.has(link.hash.slice(1))) return panel.classList.remove("open");
  event.preventDefault();
  history.pushState(null, "", link.hash);
  followAddress();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") panel.classList.remove("open");
});
document.getElementById("close").addEventListener("click", () => panel.classList.remove("open"));
addEventListener("hashchange", followAddress);
new ResizeObserver(drawLinks).observe(map);

const first = map.querySelector(".failed, .unchecked") ?? map.querySelector(".chip");
if (first) choose(first.hash.slice(1));
followAddress();
