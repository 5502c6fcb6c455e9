// The transitions: all of a small automaton, and the neighbours of one state in a large one. Every
// edge into a state has the same symbol, so the state's box carries it.

const LARGEST_WHOLE_GRAPH = 32;
/** On each side. The state's own lists have them all. */
const MOST_NEIGHBOURS = 11;
const ROW_HEIGHT = 34;
const COLUMN_GAP = 70;

/** The states by their distance from the start. */
function layers() {
  const seen = new Set([0]);
  const columns = [];
  for (let column = [0]; column.length; ) {
    columns.push(column);
    const targets = column.flatMap(targetsOf);
    column = targets.filter((target) => !seen.has(target) && seen.add(target));
  }
  return columns;
}

/** @param {number} state */
function neighbourhood(state) {
  const targets = targetsOf(state).filter((it) => it !== state);
  const sources = sourcesOf(state).filter((it) => it !== state && !targets.includes(it));
  return [sources, [state], targets].filter((column) => column.length);
}

/** @typedef {{x: number, y: number, half: number}} Spot */

/** A curve, and its arrowhead. @param {Spot} from @param {Spot} to */
function arrow(from, to) {
  if (from === to) {
    const [x, y] = [to.x - 8, to.y - BOX_HEIGHT / 2];
    return `M${x + 16} ${y}c0 -13 -16 -13 -16 0m-2 -6l2 6l5 -4`;
  }
  const leaves = to.x < from.x ? -1 : 1;
  const enters = to.x > from.x ? -1 : 1;
  const [start, end] = [from.x + leaves * from.half, to.x + enters * to.half];
  const reach = to.x === from.x ? COLUMN_GAP / 2 : COLUMN_GAP * 0.7;
  const [y1, y2] = [from.y - 3 * leaves, to.y + 3 * enters];
  const curve = `M${start} ${y1}C${start + leaves * reach} ${y1} ${end + enters * reach} ${y2} ${end} ${y2}`;
  return `${curve}m${enters * 7} -4l${-enters * 7} 4l${enters * 7} 4`;
}

/** @param {number} current */
function drawGraph(current) {
  const isWhole = states.length <= LARGEST_WHOLE_GRAPH;
  const columns = isWhole ? layers() : neighbourhood(current);
  const most = isWhole ? Infinity : MOST_NEIGHBOURS;
  /** @param {number[]} column */
  const rows = (column) => Math.min(column.length, most + 1);
  /** @param {number} state */
  const label = (state) => `${state}: ${symbolName(states[state].symbol)}`;
  const height = (Math.max(...columns.map(rows)) + 1) * ROW_HEIGHT;

  /** @type {Map<number, Spot>} */
  const spots = new Map();
  const boxes = [];
  let left = COLUMN_GAP / 2;
  for (const column of columns) {
    const shown = column.slice(0, column.length > most + 1 ? most : undefined);
    const width = Math.max(...shown.map((state) => boxWidth(label(state))));
    const x = left + width / 2;
    let y = (height - (rows(column) - 1) * ROW_HEIGHT) / 2;
    for (const state of shown) {
      spots.set(state, { x, y, half: boxWidth(label(state)) / 2 });
      const kind = `${hasConflict(state) ? "bad" : ""} ${state === current ? "current" : ""}`;
      boxes.push(svg("a", { href: `#state-${state}` }, [box(label(state), x, y, kind)]));
      y += ROW_HEIGHT;
    }
    if (shown.length < column.length) {
      boxes.push(svg("text", { x, y }, [`and ${column.length - shown.length} more`]));
    }
    left += width + COLUMN_GAP;
  }
  const arrows = [...spots].flatMap(([state, from]) => targetsOf(state).flatMap((target) => {
    const [to, isNear] = [spots.get(target), state === current || target === current];
    if (!to || !(isWhole || isNear)) return [];
    return [svg("path", { d: arrow(from, to), class: isNear ? "near" : "" })];
  }));
  const graph = fill(byId("graph"), [...arrows, ...boxes]);
  graph.setAttribute("width", `${left - COLUMN_GAP / 2}`);
  graph.setAttribute("height", `${height}`);
  centre(graph.parentElement ?? graph, graph.querySelector(".current") ?? graph);
}
