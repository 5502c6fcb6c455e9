// The list of states, and the one that the address names as `#state-N`.

/** A larger set starts folded. */
const LARGEST_UNFOLDED_SET = 8;

/** The list shows so many states: those around the current one, or the first that match a search. */
const MOST_LISTED = 1500;

/** @param {State["kernel"][number]} item */
const itemText = ([production, dot]) => (typeof production === "string" ? production : productionText(production, dot));

/** @param {number} current */
function drawIndex(current) {
  const wanted = /** @type {HTMLInputElement} */ (byId("find")).value.trim();
  const matches = [...states.keys()].filter((state) =>
    `${state}`.startsWith(wanted) || states[state].kernel.some((item) => itemText(item).includes(wanted)));
  const at = Math.max(0, matches.indexOf(current));
  const [from, to] = [at - (at % MOST_LISTED), at - (at % MOST_LISTED) + MOST_LISTED];
  const links = matches.slice(from, to).map((state) => {
    const link = stateLink(state, `${`${state}`.padStart(`${states.length}`.length)}  ${symbolName(states[state].symbol)}`);
    link.classList.toggle("bad", hasConflict(state));
    link.classList.toggle("current", state === current);
    return link;
  });
  if (from > 0) links.unshift(stateLink(matches[from - 1], `… ${from} more`));
  if (to < matches.length) links.push(stateLink(matches[to], `… ${matches.length - to} more`));
  const index = fill(byId("index"), links);
  centre(index, index.querySelector(".current") ?? index);
  byId("find").oninput = () => drawIndex(current);
}

/** @param {number} set */
function showSet(set) {
  const count = sets[set].reduce((sum, length, at) => sum + (at % 2) * length, 0);
  if (count <= LARGEST_UNFOLDED_SET) return showTokens(setMembers(set));
  return [html("details", { "data-set": set }, [html("summary", {}, [`${count} tokens`])])];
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
  const { kernel, closure, symbol } = states[number];
  /** @type {State["kernel"]} */
  const added = closure.flatMap(([lhs, set]) => grammar.useful[lhs].map((it) => /** @type {State["kernel"][number]} */ ([it, 0, set])));
  const items = kernel.concat(added.sort((a, b) => Number(a[0]) - Number(b[0])));
  const itemRows = items.map((item, at) =>
    listRow(at < kernel.length ? "kernel" : "", [[itemText(item)], ...(item[2] === null ? [] : [showSet(item[2])])]));
  const actionRows = actionsOf(number).map(({ set, tokens, actions, isSettled }) => {
    const shown = separated(actions.map((it) => showAction(it, true)), " or ");
    if (actions.length > 1) shown.unshift("conflict: ");
    else if (isSettled) shown.push(actions.length ? ", by precedence" : "error, by %nonassoc");
    return listRow(actions.length > 1 ? "bad" : "", [set < 0 ? showTokens(tokens) : showSet(set), shown]);
  });
  const gotoRows = gotosOf(number).map((target) => listRow("", [[symbolName(symbolOf(target))], [stateLink(target, `goto ${target}`)]]));
  const sources = separated(sourcesOf(number).map((it) => stateLink(it)), ", ");
  const origin = sources.length ? ["Reached from ", ...sources] : [symbol === null ? "Every parse starts here." : "No transition leads here."];
  fill(byId("detail"), [
    html("h3", {}, [`State ${number}`]),
    html("div", { class: "halves" }, [
      list(kernel[0][2] !== null ? ["Item", "Lookaheads"] : ["Item"], itemRows),
      list(["On", "Action"], [...actionRows, ...gotoRows]),
    ]),
    html("p", { class: "faint" }, origin),
  ]);
  byId("detail").parentElement?.setAttribute("id", `state-${number}`);
  drawGraph(number);
  drawTable(number - (number % PAGE_SIZE), number);
  drawIndex(number);
}

/** Whether `address` names a state, which is then shown. @param {string} address */
function goToState(address) {
  const number = Number(/^#state-(\d+)$/.exec(address)?.[1]);
  if (!(number < states.length)) return false;
  showState(number);
  byId(`state-${number}`).scrollIntoView();
  return true;
}

addEventListener("hashchange", () => goToState(location.hash));
// Only when all that lies above the states has its height.
addEventListener("DOMContentLoaded", () => {
  mayMeasure = location.hash !== "";
  if (!goToState(location.hash)) showState(0);
  mayMeasure = true;
});
