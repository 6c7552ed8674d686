// The panel follows the number that was clicked or tabbed to, and keeps the way back.

const root = document.documentElement;
const panel = document.getElementById("explorer");
const opener = document.getElementById("explorer-opener");
const view = panel.querySelector(".view");
const searchBox = panel.querySelector("input");
const backButton = panel.querySelector('[data-action="back"]');
const NUMBER = "main .n[data-id]";

let loaded = null; // the trace is read only when it is first needed
let shown = new Map(); // by id, the places on the page that show a value
let trail = []; // each step is {id} or {query}
let origin = null; // where the focus returns to
let marked = [];

const currentTrace = () => (loaded ??= new Trace(document.getElementById("explorer-data").textContent));

function readPage() {
  loaded = null;
  shown = new Map();
  for (const number of document.querySelectorAll(NUMBER)) {
    number.tabIndex = 0;
    number.setAttribute("role", "button");
    if (!shown.has(number.dataset.id)) shown.set(number.dataset.id, []);
    shown.get(number.dataset.id).push(number);
  }
}

function highlight(value) {
  for (const number of marked) number.classList.remove("current", "operand");
  marked = [];
  const mark = (id, name) => {
    for (const number of shown.get(id) ?? []) {
      number.classList.add(name);
      marked.push(number);
    }
  };
  if (!value) return;
  mark(value.id, "current");
  for (const index of value.depends.slice(0, MORE_ENTRIES)) mark(currentTrace().rows[index][0], "operand");
}

function draw() {
  const { id, query = "" } = trail.at(-1) ?? {};
  const index = id && currentTrace().indexes.get(id);
  const value = index === undefined ? null : currentTrace().value(index);
  let parts = [document.getElementById("explorer-welcome").content.cloneNode(true)];
  if (value) parts = valueView(currentTrace(), value);
  else if (id) parts = [element("h2", {}, "Valor não encontrado"), quiet(`Este memorial não tem ${id}.`)];
  else if (query.trim()) parts = searchView(currentTrace(), query);
  view.replaceChildren(...parts.flat().filter(Boolean));
  if (searchBox.value !== query) searchBox.value = query;
  backButton.disabled = trail.length < 2;
  root.classList.toggle("exploring", trail.length > 0);
  highlight(value);
}

function go(steps) {
  trail = steps;
  draw();
  view.scrollTop = 0;
}

function start(number) {
  origin = number;
  go([{ id: number.dataset.id }]);
  number.scrollIntoView({ block: "nearest", inline: "nearest" }); // out from under the panel
}

function close() {
  origin?.focus({ preventScroll: true });
  go([]);
}

function followAddress() {
  const id = new URLSearchParams(location.hash.slice(1)).get("valor");
  if (!id || id === trail.at(-1)?.id) return;
  origin = shown.get(id)?.find((number) => number.closest(".result")) ?? shown.get(id)?.[0];
  go([{ id }]);
  origin?.scrollIntoView({ block: "center" });
}

function showCheck(id) {
  const row = document.querySelector(`main [data-cases~="${CSS.escape(id)}"]`);
  row?.scrollIntoView({ block: "start" });
  row?.animate({ background: ["#ffe28a", "#ffe28a", "transparent"] }, 2500);
}

document.addEventListener("click", ({ target }) => {
  const number = target.closest(NUMBER);
  if (number) start(number);
});

document.addEventListener("keyup", ({ key, target }) => {
  if (key === "Tab" && target.matches(NUMBER)) start(target);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && trail.length > 0) {
    close();
  } else if (["Enter", " "].includes(event.key) && event.target.matches(NUMBER)) {
    event.preventDefault();
    start(event.target);
    view.focus();
  }
});

panel.addEventListener("click", ({ target }) => {
  const { value, goesTo, action } = target.closest("[data-value], [data-goes-to], [data-action]")?.dataset ?? {};
  if (goesTo) showCheck(goesTo);
  if (action === "close") close();
  if (value || action === "back") {
    go(value ? [...trail, { id: value }] : trail.slice(0, -1));
    view.focus();
  }
});

searchBox.addEventListener("input", () => {
  const earlier = trail.at(-1)?.id ? trail : trail.slice(0, -1);
  go([...earlier, { query: searchBox.value }]);
});

searchBox.addEventListener("keydown", ({ key }) => {
  if (key === "Enter" && searchBox.value.trim()) view.querySelector("[data-value]")?.click();
});

opener.addEventListener("click", () => {
  origin = null;
  go([{ query: "" }]);
  searchBox.focus();
});

// The preview says this when it has put a new memorial in the page.
document.addEventListener("memorial:replaced", () => {
  const scrolled = view.scrollTop;
  origin = null;
  readPage();
  draw();
  view.scrollTop = scrolled;
});

addEventListener("hashchange", followAddress);
root.classList.add("explorable");
panel.hidden = opener.hidden = false;
readPage();
draw();
followAddress();
