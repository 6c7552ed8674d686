// What the panel shows. Only symbols, figures and formulas are HTML; all else goes in as text.

const FIRST_ENTRIES = 12, MORE_ENTRIES = 200;
const spell = (number, options) => number.toLocaleString("pt-BR", options).replaceAll("-", "−");

function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, content] of Object.entries(attributes)) made.setAttribute(name, content);
  made.append(...children.flat().filter(Boolean));
  return made;
}

function typeset(html, attributes = {}) {
  return Object.assign(element("span", attributes), { innerHTML: html });
}

const quiet = (...children) => element("p", { class: "quiet" }, ...children);
const heading = (title) => element("h3", {}, title);
const sentence = (words) => words.charAt(0).toUpperCase() + words.slice(1);

function amount(figure, unit) {
  if (unit === "R$") return ["R$\u00a0", typeset(figure)];
  return [typeset(figure), unit && unit !== "°" ? `\u00a0${unit}` : unit];
}

// A list that starts short, and grows on request.
function entries(items, entry, first = FIRST_ENTRIES) {
  const list = element("ul", { class: "entries" });
  const grow = (from, count) => {
    const rest = items.length - from - count;
    list.append(...items.slice(from, from + count).map((item) => element("li", {}, entry(item))));
    if (rest <= 0) return;
    const more = element("button", { type: "button", class: "more" }, `Mostrar mais (faltam ${spell(rest)})`);
    list.append(element("li", {}, more));
    more.addEventListener("click", () => {
      more.parentNode.remove();
      grow(from + count, MORE_ENTRIES);
      list.children[from + count].firstChild.focus();
    });
  };
  grow(0, first);
  return list;
}

function valueEntry(value, { symbol = value.symbol, note } = {}) {
  const origin = value.file ? `${value.file}:${value.line}` : value.kind === "default" && value.label.toLowerCase();
  return element("button", { type: "button", "data-value": value.id },
    typeset(symbol, { class: "symbol" }),
    element("span", { class: "words" }, value.description,
      element("span", { class: "quiet" }, [value.scope, origin].filter(Boolean).join(" · "))),
    element("span", { class: "amount" }, amount(value.figure, value.unit),
      note && element("span", { class: "quiet" }, note)));
}

function valueList(trace, indexes, first) {
  return entries(indexes, (index) => valueEntry(trace.value(index)), first);
}

function workingView(trace, value) {
  const line = (...parts) => element("p", { class: "math" }, ...parts);
  const equals = (html) => typeset(html.replace('<span class="w">', "$&=\u00a0"));
  const symbol = typeset(value.symbol);
  const result = [
    element("span", { class: "w" }, "=\u00a0", element("b", { class: "result" }, amount(value.figure, value.unit))),
    value.also && " ",
    value.also && element("span", { class: "w" }, `=\u00a0${value.also}`),
  ];
  const sides = ([first, second]) =>
    second ? line(typeset(first), " ", equals(second)) : line(typeset(value.symbol), " ", equals(first));
  const view = element("div", { class: "working" },
    value.symbolic && [sides(value.symbolic), sides(value.substituted)], line(symbol, " ", result));
  for (const slot of view.querySelectorAll("[data-slot]")) {
    const [position, unit] = value.slots[slot.dataset.slot];
    slot.innerHTML = value.figures[slot.dataset.slot] + (unit === "°" ? unit : "");
    if (position < 0) continue;
    const operand = trace.value(value.depends[position]);
    Object.assign(slot, { className: "n", tabIndex: -1, title: operand.description });
    slot.dataset.value = operand.id;
  }
  return view;
}

function originView(trace, value) {
  const parts = [];
  if (value.file) {
    const lines = trace.excerpt(value.file, value.line, value.kind !== "input").map(([number, text]) =>
      element(number === value.line ? "mark" : "span", { "data-line": number }, text));
    parts.push(
      element("p", {}, `${value.label}: `, element("b", {}, `${value.file}:${value.line}`),
        value.typed && `, digitado como ${value.typed}`),
      lines.length > 0 && element("pre", value.kind === "input" ? {} : { class: "whole" }, lines),
      value.solution && element("p", {}, `Solução: ${value.solution[1]}.`),
      value.source && element("p", {}, `Fonte: ${value.source}.`));
  } else if (value.source || value.kind !== "formula") {
    const method = value.solution ? `: ${value.solution[1]}` : "";
    parts.push(element("p", {}, `${value.label}${method}.`, value.source && ` Fonte: ${value.source}.`));
  }
  if (value.reference) parts.push(quiet(value.reference));
  for (const [symbol, meaning] of value.constants ?? []) {
    parts.push(quiet(typeset(symbol, { class: "symbol" }), `: ${meaning}`));
  }
  if (value.solution) {
    const [statement] = value.solution;
    const residual = value.residual ? spell(value.residual, { notation: "scientific" }) : "0";
    parts.push(statement && element("p", {}, `${sentence(statement)}.`),
      quiet("Resíduo: ", typeset(residual.replace(/E(.*)/, " × 10<sup>$1</sup>"))));
  }
  if (value.choice) {
    const [rule, adopted, passed] = value.choice;
    parts.push(element("p", {}, rule, adopted && [": ", element("b", {}, adopted)], "."),
      ...passed.map(([option, reason]) => quiet(`Descartado: ${option} (${reason}).`)));
  }
  return parts;
}

// An operand goes by the symbol that it has in the formula, and says so if it enters in another unit.
function operandEntry(trace, value, position) {
  const operand = trace.value(value.depends[position]);
  const slot = value.slots?.findIndex((each) => each[0] === position) ?? -1;
  if (slot < 0) return valueEntry(operand);
  const [, unit, symbol] = value.slots[slot];
  const note = unit !== operand.unit && ["entra como ", ...amount(value.figures[slot], unit)];
  return valueEntry(operand, { symbol, note });
}

function checkEntry(check) {
  return element("button", { type: "button", "data-goes-to": check.id },
    element("span", { class: "words" }, check.title, element("span", { class: "quiet" }, check.comparison)),
    element("span", { class: `amount status ${check.status}` }, check.label));
}

function section(title, items, entry) {
  return items.length > 0 ? [heading(title), entries(items, entry)] : [];
}

// Worth showing only when it goes further than the nearest step.
function farther(trace, title, indexes, nearest) {
  const near = new Set(nearest);
  if (indexes.every((index) => near.has(index))) return null;
  return element("details", {},
    element("summary", {}, `${title} (${spell(indexes.length)})`), valueList(trace, indexes, 50));
}

function valueView(trace, value) {
  const users = trace.users(value.index), checks = trace.checks(value.index);
  const unrounded = spell(value.number, { maximumSignificantDigits: 10 });
  const isRounded = ["formula", "solved"].includes(value.kind) && Math.abs(value.number) >= 1e-4
    && unrounded.length > value.figure.length;
  const proviso = ([index, limit]) => valueEntry(trace.value(index), { note: `for ${limit}` });
  return [
    element("h2", {}, value.description),
    quiet(`${value.scope} · `,
      element("a", { href: `#valor=${encodeURIComponent(value.id)}`, title: "Endereço deste valor" }, value.id),
      value.place && [" · ", element("a", { href: `#${value.place[1]}` }, `ver ${value.place[0]}`.replaceAll(" ", "\u00a0"))]),
    workingView(trace, value),
    isRounded && quiet("Com mais casas: ", amount(unrounded, value.unit)),
    ...originView(trace, value),
    ...section("Depende de", [...value.depends.keys()], (position) => operandEntry(trace, value, position)),
    ...section("Vale enquanto", value.provisos ?? [], proviso),
    ...section("É usado em", users, (index) => valueEntry(trace.value(index))),
    ...section("Verificações", checks, checkEntry),
    users.length + checks.length === 0 && [heading("É usado em"), quiet("Nenhum outro valor depende deste.")],
    farther(trace, "Todos os dados de que vem", trace.inputs(value.index), value.depends),
    farther(trace, "Todos os valores que afeta", trace.affected(value.index), users),
  ];
}

function searchView(trace, query) {
  const found = trace.search(query);
  if (found.length === 0) {
    return [element("h2", {}, "Nenhum valor encontrado"), quiet("Busque por símbolo, descrição, id ou pelo próprio número.")];
  }
  const title = found.length === 1 ? "1 valor" : `${spell(found.length)} valores`;
  return [element("h2", {}, title), valueList(trace, found, 50)];
}
