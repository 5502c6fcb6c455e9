// Trees, side by side, with their leaves on one line.

/** @typedef {{label: string, children: Tree[], kind: string}} Tree */

/** Past so many nodes, the deepest subtrees are folded. */
const MOST_NODES = 600;
const LEVEL_HEIGHT = 40;
const NODE_GAP = 12;

/**
 * @param {Tree[]} roots
 * @param {{marked?: number, point?: number}} options How many of the last roots to mark, and how
 *   many leaves lie before a dot.
 */
function drawTrees(roots, { marked = 0, point = -1 }) {
  /** @typedef {{tree: Tree, below: Place[], width: number, level: number, left: number, x: number}} Place */
  /** @type {(tree: Tree) => Place} */
  const place = (tree) => ({ tree, below: [], width: 0, level: 0, left: 0, x: 0 });
  /** @param {Place[]} row */
  const widthOf = (row) => row.reduce((sum, it) => sum + it.width, 0);
  /** @param {Place[]} row @param {number} left */
  const spread = (row, left) => row.reduce((at, it) => (it.left = at) + it.width, left);

  // Breadth first, so parents come before their children and nothing recurses.
  const places = roots.map(place);
  const top = [...places];
  for (const it of places) {
    if (places.length + it.tree.children.length > MOST_NODES) continue;
    it.below = it.tree.children.map(place);
    places.push(...it.below);
  }
  const upwards = [...places].reverse();
  for (const it of upwards) {
    it.width = Math.max(boxWidth(it.tree.label) + NODE_GAP, widthOf(it.below));
    it.level = Math.max(0, ...it.below.map((child) => child.level + 1));
  }
  const width = spread(top, NODE_GAP) + NODE_GAP;
  for (const it of places) spread(it.below, it.left + (it.width - widthOf(it.below)) / 2);
  for (const it of upwards) {
    const half = boxWidth(it.tree.label) / 2 + NODE_GAP / 2;
    const middle = it.below.length ? (it.below[0].x + it.below[it.below.length - 1].x) / 2 : 0;
    it.x = Math.min(Math.max(middle, it.left + half), it.left + it.width - half);
  }

  const levels = Math.max(0, ...top.map((it) => it.level));
  /** @param {number} level */
  const y = (level) => (levels - level) * LEVEL_HEIGHT + BOX_HEIGHT;
  const lines = places.flatMap((it) => it.below.map((child) => {
    const [from, to] = [y(it.level) + BOX_HEIGHT / 2, y(it.level - 1) - BOX_HEIGHT / 2];
    return svg("path", { d: `M${it.x} ${from}L${child.x} ${to}V${y(child.level)}` });
  }));
  const boxes = places.map((it, at) => {
    const mark = at < top.length && at >= top.length - marked ? " marked" : "";
    const fold = it.below.length < it.tree.children.length ? " folded" : "";
    return box(it.tree.label, it.x, y(it.level), it.tree.kind + mark + fold);
  });
  const leaves = places.filter((it) => !it.below.length).sort((a, b) => a.x - b.x);
  const cx = leaves[point]?.left ?? width - NODE_GAP;
  const dot = point < 0 ? [] : [svg("circle", { class: "point", cx, cy: y(0), r: 4 })];
  return svg("svg", { class: "tree", width, height: y(0) + BOX_HEIGHT }, [...lines, ...boxes, ...dot]);
}
