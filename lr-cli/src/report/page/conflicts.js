// The two readings of a conflict. Each cause shows one of its conflicts at a time.

/**
 * @typedef {{nodes: {label: string, children: number[]}[], point: number}} Sketch The root is last.
 * @typedef {{choice: string, sentence: string | null, sketch: Sketch | null}} Reading
 * @typedef {{state: number, token: string, readings: Reading[]}} Clash
 */

/** @type {Clash[]} */
const clashes = readData("clashes");
const ruleNames = new Set([...legend.symbols.slice(legend.terminals), "ε"]);

/** @param {Reading} reading */
function showReading({ choice, sentence, sketch }) {
  const parts = [html("figcaption", {}, [choice])];
  if (sketch) {
    /** @type {Tree[]} */
    const trees = [];
    for (const { label, children } of sketch.nodes) {
      const kind = children.length || ruleNames.has(label) ? "rule" : "token";
      trees.push({ label, kind, children: children.map((child) => trees[child]) });
    }
    parts.push(html("div", { class: "scroll" }, [drawTrees(trees.slice(-1), { point: sketch.point })]));
  }
  const remark = sentence ? ["as in ", html("code", {}, [sentence])] : ["No input was found that needs this."];
  return html("figure", { class: "card" }, [...parts, html("div", { class: "faint" }, remark)]);
}

for (const cause of document.querySelectorAll(".cause")) {
  /** @type {number[]} */
  const own = JSON.parse(cause.getAttribute("data-clashes") ?? "");
  if (!own.length) continue;
  const options = own.map((at) => html("option", { value: at }, [`on ${clashes[at].token} in state ${clashes[at].state}`]));
  const menu = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": "Conflict" }, options));
  const [place, readings] = [html("span"), html("div", { class: "readings" })];
  const show = () => {
    const clash = clashes[Number(menu.value)];
    fill(place, ["On ", html("kbd", {}, [clash.token]), " in ", stateLink(clash.state, `state ${clash.state}`)]);
    fill(readings, clash.readings.map(showReading));
  };
  menu.onchange = show;
  show();
  const others = own.length > 1 ? [html("span", { class: "faint" }, [`· one of ${own.length}:`]), menu] : [];
  cause.querySelector(".clash")?.append(html("div", { class: "controls" }, [place, ...others]), readings);
}
