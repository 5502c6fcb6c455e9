// The data, and the making of elements. A grammar's text only ever becomes text nodes.

/**
 * A symbol is a number: the terminals, of which 0 is the end of input, and then the nonterminals.
 * A set is an index into `sets`, and is null for the lookaheads of LR(0) and SLR.
 *
 * @typedef {number[]} Runs Ascending numbers, as the start and length of each run.
 * @typedef {[number, string[], number]} Group A set of tokens; the actions on them (`s` and a state,
 *   `r` and a production, or `acc`); and 1 if precedence took an action away.
 *
 * @typedef {object} State
 * @property {number | null} symbol That of every transition to it.
 * @property {[number | string, number, number | null][]} kernel A production, a dot and a set. An
 *   item of the augmented production has its text in place of a number.
 * @property {[number, number | null][]} closure The nonterminals whose productions closure adds,
 *   counted from the first nonterminal, each with a set.
 * @property {Group[]} groups All actions but plain shifts, which the targets tell.
 * @property {Runs} targets
 *
 * @typedef {object} Grammar
 * @property {string[]} symbols
 * @property {number} terminals
 * @property {[string, number, number[]][]} productions The number, left side and right side of each.
 * @property {number[][]} useful The productions of each nonterminal that states can have.
 *
 * @typedef {Node | string} Child
 * @typedef {Record<string, string | number>} Attributes
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} name */
const readData = (name) => JSON.parse(byId(`${name}-data`).textContent ?? "");

/** @type {Grammar} */
const grammar = readData("grammar");
/** @type {Runs[]} */
const sets = readData("sets");
/** @type {State[]} */
const states = readData("states").map(
  (/** @type {unknown[]} */ [symbol, kernel, closure, groups, targets]) => ({ symbol, kernel, closure, groups, targets }));

/** @param {Runs} runs */
function expandRuns(runs) {
  const numbers = [];
  for (let at = 0; at < runs.length; at += 2) {
    for (let offset = 0; offset < runs[at + 1]; offset++) numbers.push(runs[at] + offset);
  }
  return numbers;
}

/** Sorts symbols as the grammar has them, but with `$` after the other terminals. @param {number} a @param {number} b */
const endLast = (a, b) => (a || grammar.terminals - 0.5) - (b || grammar.terminals - 0.5);

/** @param {number} set */
const setMembers = (set) => expandRuns(sets[set]).sort(endLast);

/** @param {number | null} symbol */
const symbolName = (symbol) => (symbol === null ? "start" : grammar.symbols[symbol]);

/** @param {number} state */
const symbolOf = (state) => states[state].symbol ?? 0;

/** The states that a state leads to, in the order of their symbols. @param {number} state */
const targetsOf = (state) => expandRuns(states[state].targets).sort((a, b) => endLast(symbolOf(a), symbolOf(b)));

/** @param {number} state */
const sourcesOf = (state) => [...states.keys()].filter((source) =>
  states[source].targets.some((start, at, runs) => at % 2 === 0 && start <= state && state < start + runs[at + 1]));

/** `E → E + T`, or with a dot, `E → E · + T`. @param {number} production @param {number} [dot] */
function productionText(production, dot) {
  const [, lhs, rhs] = grammar.productions[production];
  const words = rhs.map(symbolName);
  if (dot !== undefined) words.splice(dot, 0, "·");
  return `${symbolName(lhs)} → ${words.join(" ") || "ε"}`;
}

/** @param {number} state */
const hasConflict = (state) => states[state].groups.some(([, actions]) => actions.length > 1);

/** @param {Element} parent @param {Child[]} children */
function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
  return parent;
}

/** @param {string | null} namespace */
const maker = (namespace) =>
  /** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
  (tag, attributes = {}, children = []) => {
    const element = document.createElementNS(namespace, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
    return fill(element, children);
  };
const html = maker(document.body.namespaceURI);
const svg = maker(byId("graph").namespaceURI);

/** @param {number} state @param {string} label */
const stateLink = (state, label = `${state}`) => html("a", { href: `#state-${state}` }, [label]);

/** @param {number} production @param {string} label */
const productionLink = (production, label) =>
  html("a", { href: `#production-${production}`, title: productionText(production), class: "production" }, [label]);

/** @param {Child[]} children @param {string} separator */
const separated = (children, separator) => children.flatMap((it, at) => (at ? [separator, it] : [it]));

/** @param {number[]} terminals */
const showTokens = (terminals) => separated(terminals.map((it) => html("kbd", {}, [symbolName(it)])), " ");

// A large set gets its tokens when it is first opened. This event does not bubble.
addEventListener("toggle", ({ target }) => {
  if (!(target instanceof HTMLElement && target.dataset.set && target.childElementCount === 1)) return;
  for (const token of showTokens(setMembers(Number(target.dataset.set)))) target.append(token);
}, { capture: true });

/** Measuring lays out what is not in view, so it waits until the page has opened. */
let mayMeasure = false;

/** Scrolls `frame`, and not the page, until `part` is in its middle. @param {Element} frame @param {Element} part */
function centre(frame, part) {
  if (!mayMeasure) return;
  const [outer, inner] = [frame.getBoundingClientRect(), part.getBoundingClientRect()];
  frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  frame.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
}

const BOX_HEIGHT = 22;

/** The width of a box, with two columns for a wide character. @param {string} label */
const boxWidth = (label) => [...label].reduce((sum, it) => sum + (it >= "\u2e80" ? 16 : 8), 16);

/** @param {string} label @param {number} x @param {number} y Its centre. @param {string} kind */
function box(label, x, y, kind) {
  const width = boxWidth(label);
  const rx = kind.includes("token") ? BOX_HEIGHT / 2 : 3;
  return svg("g", { class: kind }, [
    svg("rect", { x: x - width / 2, y: y - BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx }),
    svg("text", { x, y }, [label]),
  ]);
}
