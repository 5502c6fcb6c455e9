// The data, and the making of elements. A grammar's text only ever becomes text nodes.

/**
 * @typedef {object} State
 * @property {number} kernel How many of the items are the kernel.
 * @property {number[]} items Indices of the legend's items.
 * @property {number[]} lookaheads For each item, one of the legend's sets; empty under LR(0) and SLR.
 * @property {[number, string[], number][]} groups A set of tokens; the actions on them (`s` and a
 *   state, `r` and a production, or `acc`); and 1 if precedence took an action away.
 * @property {[number, number][]} edges A symbol, and the state that it leads to.
 *
 * @typedef {object} Legend
 * @property {string[]} symbols The terminals, and then the nonterminals.
 * @property {number} terminals
 * @property {[string, string][]} productions The number and the text of each.
 * @property {string[]} items
 * @property {number[][]} sets
 *
 * @typedef {Node | string} Child
 * @typedef {Record<string, string | number>} Attributes
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} name */
const readData = (name) => JSON.parse(byId(`${name}-data`).textContent ?? "");

/** @type {{states: State[], legend: Legend}} */
const { states, legend } = readData("automaton");

/** For each state, the symbol that leads to it, and the states that do. */
const arrivals = states.map(() => ({ symbol: "start", sources: /** @type {number[]} */ ([]) }));
states.forEach((state, source) => {
  for (const [symbol, target] of state.edges) {
    arrivals[target].symbol = legend.symbols[symbol];
    arrivals[target].sources.push(source);
  }
});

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

/** @param {Child[]} children @param {string} separator */
const separated = (children, separator) => children.flatMap((it, at) => (at ? [separator, it] : [it]));

/** Scrolls `frame`, and not the page, until `part` is in its middle. @param {Element} frame @param {Element} part */
function centre(frame, part) {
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
