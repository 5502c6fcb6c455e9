// The list of states, and the one that the address names as `#state-N`.

/** A larger set starts folded. */
const LARGEST_UNFOLDED_SET = 8;

const indexLinks = states.map((_, state) => {
  const link = stateLink(state, `${`${state}`.padStart(`${states.length}`.length)}  ${arrivals[state].symbol}`);
  link.classList.toggle("bad", hasConflict(state));
  return link;
});

/** @param {number} set */
function showSet(set) {
  const members = legend.sets[set];
  const tokens = () => separated(members.map((it) => html("kbd", {}, [legend.symbols[it]])), " ");
  if (members.length <= LARGEST_UNFOLDED_SET) return tokens();
  const folded = html("details", {}, [html("summary", {}, [`${members.length} tokens`])]);
  folded.addEventListener("toggle", () => folded.append(...tokens()), { once: true });
  return [folded];
}

/** @param {string} kind @param {Child[][]} cells */
const listRow = (kind, cells) => html("tr", { class: kind }, cells.map((it) => html("td", {}, it)));

/** @param {string[]} headings @param {Element[]} rows */
const list = (headings, rows) => html("div", { class: "scroll" }, [html("table", { class: "list" }, [
  html("thead", {}, [html("tr", {}, headings.map((it) => html("th", {}, [it])))]),
  html("tbody", {}, rows),
])]);

/** @param {number} number */
function showState(number) {
  const { kernel, items, lookaheads, groups, edges } = states[number];
  const itemRows = items.map((item, at) => {
    const cells = lookaheads.length ? [showSet(lookaheads[at])] : [];
    return listRow(at < kernel ? "kernel" : "", [[legend.items[item]], ...cells]);
  });
  const actionRows = groups.map(([set, actions, isSettled]) => {
    const shown = separated(actions.map((it) => showAction(it, true)), " or ");
    if (actions.length > 1) shown.unshift("conflict: ");
    else if (isSettled) shown.push(actions.length ? ", by precedence" : "error, by %nonassoc");
    return listRow(actions.length > 1 ? "bad" : "", [showSet(set), shown]);
  });
  const gotoRows = edges
    .filter(([symbol]) => symbol >= legend.terminals)
    .map(([symbol, target]) => listRow("", [[legend.symbols[symbol]], [stateLink(target, `goto ${target}`)]]));
  const sources = separated(arrivals[number].sources.map((it) => stateLink(it)), ", ");
  fill(byId("detail"), [
    html("h3", {}, [`State ${number}`]),
    html("div", { class: "halves" }, [
      list(lookaheads.length ? ["Item", "Lookaheads"] : ["Item"], itemRows),
      list(["On", "Action"], [...actionRows, ...gotoRows]),
    ]),
    html("p", { class: "faint" }, sources.length ? ["Reached from ", ...sources] : ["Every parse starts here."]),
  ]);
  byId("detail").parentElement?.setAttribute("id", `state-${number}`);
  drawGraph(number);
  drawTable(number - (number % PAGE_SIZE), number);

  indexLinks.forEach((link, state) => link.classList.toggle("current", state === number));
  centre(byId("index"), indexLinks[number]);
}

/** Whether `address` names a state, which is then shown. @param {string} address */
function goToState(address) {
  const number = Number(/^#state-(\d+)$/.exec(address)?.[1]);
  if (!(number < states.length)) return false;
  showState(number);
  byId(`state-${number}`).scrollIntoView();
  return true;
}

byId("find").addEventListener("input", () => {
  const wanted = /** @type {HTMLInputElement} */ (byId("find")).value.trim();
  states.forEach(({ items, kernel }, state) => {
    const hasItem = items.slice(0, kernel).some((item) => legend.items[item].includes(wanted));
    indexLinks[state].toggleAttribute("hidden", !hasItem && !`${state}`.startsWith(wanted));
  });
});
fill(byId("index"), indexLinks);
addEventListener("hashchange", () => goToState(location.hash));
// Only when all that lies above the states has its height.
addEventListener("DOMContentLoaded", () => goToState(location.hash) || showState(0));
