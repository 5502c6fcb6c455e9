// ACTION and GOTO, a page of states at a time, without the columns that are empty on that page.

const PAGE_SIZE = 50;

/** @param {string} action @param {boolean} isLong */
function showAction(action, isLong) {
  const number = Number(action.slice(1));
  if (action === "acc") return html("b", { class: "good" }, [isLong ? "accept" : action]);
  if (action[0] === "s") return stateLink(number, isLong ? `shift ${number}` : action);
  const [name, text] = legend.productions[number];
  return html("span", { title: text }, [isLong ? `reduce (${name}) ${text}` : `r${name}`]);
}

/** The cells of a state, by symbol. @param {State} state */
function cellsOf(state) {
  /** @type {Map<number, Element>} */
  const cells = new Map();
  for (const [set, actions, isSettled] of state.groups) {
    /** @type {Attributes} */
    const settled = isSettled ? { class: "settled", title: "decided by precedence" } : {};
    for (const terminal of legend.sets[set]) {
      const shown = separated(actions.map((it) => showAction(it, false)), "/");
      cells.set(terminal, html("td", actions.length > 1 ? { class: "bad" } : settled, shown));
    }
  }
  for (const [symbol, target] of state.edges) {
    if (symbol >= legend.terminals) cells.set(symbol, html("td", {}, [stateLink(target)]));
  }
  return cells;
}

/** Shows the page that starts at `first`. @param {number} first @param {number} current */
function drawTable(first, current) {
  const rows = states.slice(first, first + PAGE_SIZE).map(cellsOf);
  const used = [...legend.symbols.keys()].filter((symbol) => rows.some((row) => row.has(symbol)));
  const actions = used.filter((it) => it > 0 && it < legend.terminals).concat(used[0] === 0 ? [0] : []);
  const gotos = used.filter((it) => it >= legend.terminals);
  const columns = [...actions, ...gotos];
  /** @param {string} title @param {number[]} group */
  const heading = (title, group) => (group.length ? [html("th", { colspan: group.length }, [title])] : []);
  fill(byId("cells"), [
    html("thead", {}, [
      html("tr", {}, [html("th", { rowspan: 2 }, ["State"]), ...heading("ACTION", actions), ...heading("GOTO", gotos)]),
      html("tr", {}, columns.map((symbol) => html("th", {}, [legend.symbols[symbol]]))),
    ]),
    html("tbody", {}, rows.map((row, at) => html("tr", { class: first + at === current ? "current" : "" }, [
      html("th", {}, [stateLink(first + at)]),
      ...columns.map((symbol) => row.get(symbol) ?? html("td")),
    ]))),
  ]);

  const pages = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": "Page" }));
  for (let start = 0; start < states.length; start += PAGE_SIZE) {
    const end = Math.min(start + PAGE_SIZE, states.length) - 1;
    pages.append(html("option", { value: start }, [`States ${start} to ${end}`]));
  }
  pages.value = `${first}`;
  pages.onchange = () => {
    drawTable(Number(pages.value), current);
    byId("pages").querySelector("select")?.focus();
  };
  fill(byId("pages"), [pages, html("span", { class: "faint" }, ["Columns that are empty here are left out."])]);
  byId("pages").hidden = states.length <= PAGE_SIZE;
}
