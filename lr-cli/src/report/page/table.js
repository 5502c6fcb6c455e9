// ACTION and GOTO, a page of states at a time, without the columns that are empty on that page.

/** As many rows as make a table that a browser lays out at once. */
const PAGE_SIZE = [50, 20, 10, 5, 2].find((rows) => rows * grammar.symbols.length <= 20_000) ?? 1;

/** The symbols that have a cell in some row. @param {Map<number, unknown>[]} rows */
const usedColumns = (rows) => [...new Set(rows.flatMap((row) => [...row.keys()]))].sort(endLast);

/**
 * Fills the element `id` with a menu of the pages of `count` rows.
 * @param {string} id @param {number} count @param {number} first The first row of the page in view.
 * @param {(row: number) => string} name @param {(first: number) => void} draw
 */
function drawPages(id, count, first, name, draw) {
  const pages = /** @type {HTMLSelectElement} */ (byId(id).querySelector("select") ?? html("select", { "aria-label": "Page" }));
  if (!pages.length) {
    for (let start = 0; start < count; start += PAGE_SIZE) {
      pages.append(html("option", { value: start }, [`${name(start)} to ${name(Math.min(start + PAGE_SIZE, count) - 1)}`]));
    }
    fill(byId(id), [pages, html("span", { class: "faint" }, ["Columns that are empty on this page are left out."])]);
  }
  pages.value = `${first}`;
  pages.onchange = () => draw(Number(pages.value));
  byId(id).hidden = count <= PAGE_SIZE;
}

/** All the actions of a state, by their first tokens. @param {number} state */
function actionsOf(state) {
  const groups = states[state].groups.map(([set, actions, isSettled]) => ({ set, tokens: setMembers(set), actions, isSettled }));
  const taken = new Set(groups.flatMap((it) => it.tokens));
  for (const target of targetsOf(state)) {
    const token = symbolOf(target);
    if (token < grammar.terminals && !taken.has(token)) groups.push({ set: -1, tokens: [token], actions: [`s${target}`], isSettled: 0 });
  }
  return groups.sort((a, b) => endLast(a.tokens[0], b.tokens[0]));
}

/** The states that the gotos of a state lead to. @param {number} state */
const gotosOf = (state) => targetsOf(state).filter((target) => symbolOf(target) >= grammar.terminals);

/** @param {string} action @param {boolean} isLong */
function showAction(action, isLong) {
  const number = Number(action.slice(1));
  if (action === "acc") return html("b", { class: "good" }, [isLong ? "accept" : action]);
  if (action[0] === "s") return stateLink(number, isLong ? `shift ${number}` : action);
  const [name] = grammar.productions[number];
  return productionLink(number, isLong ? `reduce (${name}) ${productionText(number)}` : `r${name}`);
}

/** The cells of a state, by symbol. @param {number} state */
function cellsOf(state) {
  /** @type {Map<number, Node>} */
  const cells = new Map();
  for (const { tokens, actions, isSettled } of actionsOf(state)) {
    /** @type {Attributes} */
    const settled = isSettled ? { class: "settled", title: "decided by precedence" } : {};
    const shown = separated(actions.map((it) => showAction(it, false)), "/");
    const cell = html("td", actions.length > 1 ? { class: "bad" } : settled, shown);
    for (const token of tokens) cells.set(token, cell.cloneNode(true));
  }
  for (const target of gotosOf(state)) cells.set(symbolOf(target), html("td", {}, [stateLink(target)]));
  return cells;
}

/** Shows the page that starts at `first`. @param {number} first @param {number} current */
function drawTable(first, current) {
  const rows = states.slice(first, first + PAGE_SIZE).map((_, at) => cellsOf(first + at));
  const columns = usedColumns(rows);
  const actions = columns.filter((it) => it < grammar.terminals);
  const gotos = columns.slice(actions.length);
  /** @param {string} title @param {number[]} group */
  const heading = (title, group) => (group.length ? [html("th", { colspan: group.length }, [title])] : []);
  fill(byId("cells"), [
    html("thead", {}, [
      html("tr", {}, [html("th", { rowspan: 2 }, ["State"]), ...heading("ACTION", actions), ...heading("GOTO", gotos)]),
      html("tr", {}, columns.map((symbol) => html("th", {}, [symbolName(symbol)]))),
    ]),
    html("tbody", {}, rows.map((row, at) => html("tr", { class: first + at === current ? "current" : "" }, [
      html("th", {}, [stateLink(first + at)]),
      ...columns.map((symbol) => row.get(symbol) ?? html("td")),
    ]))),
  ]);
  drawPages("pages", states.length, first, (state) => `state ${state}`, (start) => drawTable(start, current));
}
