// The LL(1) table, a page of nonterminals at a time.

/**
 * Each row has the productions of one nonterminal, with the set of tokens that select each.
 * @type {{rows: {name: string, entries: [number, number][]}[], summary: string}}
 */
const predictive = readData("predictive");

/** A wider table, or a fuller cell, has only the numbers of the productions. */
const MOST_COLUMNS_IN_WORDS = 12;
const MOST_ENTRIES_IN_WORDS = 3;

/** @param {number} first */
function drawPredictive(first) {
  const rows = predictive.rows.slice(first, first + PAGE_SIZE);
  const cells = rows.map(({ entries }) => {
    /** @type {Map<number, number[]>} */
    const row = new Map();
    for (const [production, set] of entries) {
      for (const terminal of setMembers(set)) row.get(terminal)?.push(production) ?? row.set(terminal, [production]);
    }
    return row;
  });
  const columns = usedColumns(cells);
  /** @param {number[]} productions */
  const cell = (productions = []) => {
    const inWords = columns.length <= MOST_COLUMNS_IN_WORDS && productions.length <= MOST_ENTRIES_IN_WORDS;
    const links = productions.map((it) => productionLink(it, inWords ? productionText(it) : grammar.productions[it][0]));
    return html("td", links.length > 1 ? { class: "bad" } : {}, separated(links, inWords ? "\n" : "/"));
  };
  fill(byId("predictive-cells"), [
    html("thead", {}, [html("tr", {}, ["Nonterminal", ...columns.map(symbolName)].map((it) => html("th", {}, [it])))]),
    html("tbody", {}, rows.map(({ name }, at) =>
      html("tr", {}, [html("th", {}, [name]), ...columns.map((terminal) => cell(cells[at].get(terminal)))]))),
  ]);
  drawPages("predictive-pages", predictive.rows.length, first, (row) => predictive.rows[row].name, drawPredictive);
}

byId("predictive-summary").textContent = predictive.summary;
drawPredictive(0);
