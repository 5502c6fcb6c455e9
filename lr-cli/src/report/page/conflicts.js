// The two readings of a conflict. Each cause shows one of its conflicts at a time.

/**
 * @typedef {{nodes: {label: string, children: number[]}[], point: number}} Sketch The root is last.
 * @typedef {{choice: string, sentence: string | null, sketch: Sketch | null}} Reading
 * @typedef {{state: number, token: string, readings: Reading[]}} Conflict
 */

/** @type {{count: number, conflicts: Conflict[]}[]} Each cause has only its first few conflicts. */
const causes = readData("causes");
const ruleNames = new Set([...grammar.symbols.slice(grammar.terminals), "ε"]);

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

for (const cause of document.querySelectorAll("[data-cause]")) {
  const { count, conflicts } = causes[Number(cause.getAttribute("data-cause"))];
  const options = conflicts.map(({ token, state }, at) => html("option", { value: at }, [`on ${token} in state ${state}`]));
  if (count > conflicts.length) options.push(html("option", { disabled: "" }, [`… ${count - conflicts.length} more`]));
  const menu = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": "Conflict" }, options));
  const [place, readings] = [html("span"), html("div", { class: "readings" })];
  const show = () => {
    const conflict = conflicts[Number(menu.value)];
    fill(place, ["On ", html("kbd", {}, [conflict.token]), " in ", stateLink(conflict.state, `state ${conflict.state}`)]);
    fill(readings, conflict.readings.map(showReading));
  };
  menu.onchange = show;
  show();
  const others = count > 1 ? [html("span", { class: "faint" }, [`· one of ${count}:`]), menu] : [];
  cause.querySelector(".example")?.append(html("div", { class: "controls" }, [place, ...others]), readings);
}
