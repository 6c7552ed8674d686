// The trace that memorial/render/html/explorer.py packs. A value is known by its index, and comes after
// all that it depends on.

const ABOUT = 3, SCOPE = 4, DEPENDS = 5;

function folded(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("−", "-").toLowerCase();
}

class Trace {
  constructor(json) {
    const { values, checks, shared, spec } = JSON.parse(json);
    Object.assign(this, { rows: values, checkRows: checks, shared, spec });
    this.indexes = new Map(values.map((row, index) => [row[0], index]));
  }

  value(index) {
    const [id, figure, number, about, scope, depends, figures = [], details = {}] = this.rows[index];
    const value = { index, id, figure, number, figures, ...this.shared[about], ...details };
    for (const name of ["file", "solution", "choice"]) value[name] = this.shared[details[name]];
    return { ...value, scope: this.shared[scope], depends: this.shared[depends] };
  }

  // Whether any value of a shared list passes a test. Thousands of values may rest on one long list.
  anyOf(test) {
    const known = new Int8Array(this.shared.length);
    return (list) => (known[list] ||= this.shared[list].some(test) ? 1 : -1) > 0;
  }

  // The values that depend on this one; with `onward`, those that depend on them too.
  later(index, onward) {
    const found = new Uint8Array(this.rows.length), listed = [];
    const holds = this.anyOf((parent) => found[parent]);
    found[index] = 1;
    for (let each = index + 1; each < this.rows.length; each++) {
      if (!holds(this.rows[each][DEPENDS])) continue;
      listed.push(each);
      found[each] = onward;
    }
    return listed;
  }

  users(index) {
    return this.later(index, false);
  }

  affected(index) {
    return this.later(index, true);
  }

  checks(index) {
    const holds = this.anyOf((each) => each === index);
    return this.checkRows
      .filter((row) => holds(row[4]))
      .map(([id, state, title, comparison]) => {
        const [status, label] = this.shared[state];
        return { id, status, label, title, comparison };
      });
  }

  // The data that a value comes from, however far back.
  inputs(index) {
    const found = new Set([index]), lists = new Set();
    for (const each of found) {
      const list = this.rows[each][DEPENDS];
      if (!lists.has(list)) for (const parent of this.shared[list]) found.add(parent);
      lists.add(list);
    }
    found.delete(index);
    const isDatum = (row) => ["input", "default"].includes(this.shared[row[ABOUT]].kind);
    return [...found].filter((each) => isDatum(this.rows[each])).sort((a, b) => a - b);
  }

  // Values with every word in their id, symbol, description, scope or figure; exact names first.
  search(query) {
    this.texts ??= this.rows.map((row) => {
      const { name, description } = this.shared[row[ABOUT]];
      return folded(` ${row[0]} ${name} | ${description} ${this.shared[row[SCOPE]]} ${row[1]}`);
    });
    const words = folded(query).split(/\s+/).filter(Boolean);
    const exact = [], others = [];
    this.texts.forEach((text, index) => {
      if (!words.every((word) => text.includes(word))) return;
      const names = text.slice(0, text.indexOf("|"));
      (words.some((word) => names.includes(` ${word} `)) ? exact : others).push(index);
    });
    return exact.concat(others);
  }

  // A line of the spec, or of a model, under the lines that open its blocks, as [number, text].
  // A step comes whole, with the lines that are nested in it.
  excerpt(file, line, isAStep) {
    const known = (file === this.spec.file ? this.spec.lines : this.spec.models?.[file]) ?? {};
    const lines = [], inside = new Set([line]);
    for (let at = line; known[at]; at = known[at][1]) lines.unshift([at, known[at][0]]);
    for (const [at, [text, parent]] of isAStep ? Object.entries(known) : []) {
      if (!inside.has(parent)) continue;
      inside.add(Number(at));
      lines.push([Number(at), text]);
    }
    return lines;
  }
}
