// Added to the page by `memorial watch`: puts each new memorial in place, and errors over it.

const STYLE = `
#preview-notice { display: none; }
@media screen {
  #preview-notice:not(:empty) {
    display: block; position: fixed; z-index: 20; inset: 0 0 auto; max-height: 45vh; overflow: auto; padding: 10px 20px;
    font: 15px/1.4 system-ui, sans-serif; color: #5c0b0b; background: #fff0f0; border-bottom: 3px solid #a31515; box-shadow: 0 2px 12px #0005;
  }
  #preview-notice p { margin: 4px 0; white-space: pre-wrap; overflow-wrap: anywhere; }
  #preview-notice p:first-child { font-weight: bold; }
  .redrawing main figure svg { opacity: 0.3; }
  main .n.moved { box-shadow: 0 0 0 1px #e08600; }
}`;

const stateOf = (page) => JSON.parse(page.getElementById("preview-state").textContent);
const numbersOf = (page) => [...page.querySelectorAll("main .n[data-id]")];
const notice = Object.assign(document.createElement("div"), { id: "preview-notice" });
let current = stateOf(document);
let updating = Promise.resolve();

function say(lines) {
  const paragraph = (textContent) => Object.assign(document.createElement("p"), { textContent });
  notice.replaceChildren(...lines.map(paragraph));
}

function showState({ text, drawn, errors }) {
  const behind = text ? " Abaixo continua a última versão sem erros." : "";
  say(errors.length > 0 ? [`Corrija o projeto e salve de novo.${behind}`, ...errors] : []);
  document.documentElement.classList.toggle("redrawing", !drawn);
}

// A value may be printed in several units; a number has moved if it was printed in none of these ways.
function markMoved(page) {
  const before = numbersOf(document);
  const ids = new Set(before.map((number) => number.dataset.id));
  const printed = (number) => `${number.dataset.id} ${number.textContent}`;
  const figures = new Set(before.map(printed));
  for (const number of numbersOf(page)) {
    if (ids.has(number.dataset.id) && !figures.has(printed(number))) number.classList.add("moved");
  }
}

// The reader keeps their place even if what is above it grows or shrinks.
function keepingPlace(change) {
  const landmarks = [...document.querySelectorAll("main :is(h2, .step, .table, figure)[id]")];
  const landmark = scrollY > 0 && landmarks.findLast((each) => each.getBoundingClientRect().top < innerHeight / 3);
  const top = landmark && landmark.getBoundingClientRect().top;
  change();
  const again = landmark && document.getElementById(landmark.id);
  if (again) scrollBy(0, again.getBoundingClientRect().top - top);
}

function replaceText(page) {
  markMoved(page);
  document.title = page.title;
  for (const style of document.head.querySelectorAll("style")) style.remove();
  document.head.append(...page.head.querySelectorAll("style"));
  for (const part of ["main", "#explorer-data", "#explorer-welcome"]) {
    document.querySelector(part).replaceWith(page.querySelector(part));
  }
  document.dispatchEvent(new Event("memorial:replaced"));
}

function replaceFigures(page) {
  for (const figure of page.querySelectorAll("main figure[id]")) {
    document.getElementById(figure.id)?.replaceWith(figure);
  }
}

async function update(announced) {
  if (announced.text === current.text && announced.drawn === current.drawn) return showState(announced);
  if (!document.querySelector("main")) return location.reload();
  const page = new DOMParser().parseFromString(await (await fetch("/")).text(), "text/html");
  if (!page.querySelector("main")) return location.reload();
  const state = stateOf(page);
  keepingPlace(() => (state.text === current.text ? replaceFigures : replaceText)(page));
  current = state;
  showState(state);
}

const lost = () => say(["A prévia foi encerrada. Para retomá-la, rode «memorial watch» de novo."]);
const events = new EventSource("/eventos");
events.onmessage = ({ data }) => (updating = updating.then(() => update(JSON.parse(data))).catch(lost));
events.onerror = lost;

notice.setAttribute("role", "alert");
document.body.append(Object.assign(document.createElement("style"), { textContent: STYLE }), notice);
showState(current);
