// A parse to step through. Stacks share their lower parts, so every step keeps its own.

/**
 * @typedef {object} Step
 * @property {string} action
 * @property {number} position The index of the next token.
 * @property {{symbol: string, state: number, handle?: number} | null} push What the step puts on
 *   the stack; a reduction first pops `handle` symbols.
 *
 * @typedef {object} Parse
 * @property {string[]} tokens
 * @property {Step[]} steps
 * @property {{message: string, position: number} | null} error
 * @property {string | null} parses How many there are, if several.
 * @property {boolean} generated
 *
 * @typedef {{symbol: string, state: number, tree: Tree, below: Stack, depth: number} | null} Stack
 */

/** How much of a deep stack and of a long input is shown. */
const WINDOW = 32;

/** Stands for symbols that are not shown. @param {number} count */
const cut = (count) => html("span", { class: "cut" }, [`… ${count} more`]);

/** The top `count` entries, lowest first, and what is under them. @param {Stack} stack @param {number} count */
function popped(stack, count) {
  const entries = [];
  for (; stack && entries.length < count; stack = stack.below) entries.push(stack);
  return { entries: entries.reverse(), rest: stack };
}

/** The stack before each step. @param {Parse} parse */
function stacksOf({ steps, tokens }) {
  /** @type {Stack} */
  let stack = null;
  return steps.map(({ push, position }) => {
    const before = stack;
    if (!push) return before;
    const { entries, rest } = popped(stack, push.handle ?? 0);
    const children = entries.length ? entries.map((it) => it.tree) : [{ label: "ε", kind: "folded", children: [] }];
    const tree = push.handle === undefined
      ? { label: tokens[position], kind: "token", children: [] }
      : { label: push.symbol, kind: "rule", children };
    stack = { symbol: push.symbol, state: push.state, tree, below: rest, depth: 1 + (rest?.depth ?? 0) };
    return before;
  });
}

/** @param {Parse} parse @param {number} index @param {Stack} stack */
function showStep({ steps, tokens, error }, index, stack) {
  const { action, position, push } = steps[index];
  const isLast = index === steps.length - 1;
  const { entries, rest } = popped(stack, WINDOW);
  const marked = push?.handle ?? 0;
  fill(byId("stack"), [
    rest ? cut(rest.depth) : html("span", {}, ["$ ", stateLink(0)]),
    ...entries.map(({ symbol, state }, at) =>
      html("span", { class: at >= entries.length - marked ? "marked" : "" }, [`${symbol} `, stateLink(state)])),
  ]);
  const [from, to] = [Math.max(0, position - WINDOW / 4), position + WINDOW];
  const words = [...tokens, "$"].slice(from, to).map((word, at) =>
    html("span", { class: from + at < position ? "read" : from + at === position ? "marked" : "" }, [word]));
  if (from > 0) words.unshift(cut(from));
  if (to <= tokens.length) words.push(to < tokens.length ? cut(tokens.length - to) : html("span", {}, ["$"]));
  fill(byId("input"), words);
  fill(byId("action"), [isLast && error ? `error: ${error.message}` : action]);
  byId("action").className = isLast ? (error ? "bad" : "good") : "";
  const forest = fill(byId("forest"), [drawTrees(entries.map((it) => it.tree), { marked })]);
  // The roots are the first boxes, and the last of them is the newest.
  centre(forest, forest.querySelectorAll("g")[entries.length - 1] ?? forest);
  byId("counter").textContent = `Step ${index + 1} of ${steps.length}`;
  for (const id of ["first", "back"]) byId(id).toggleAttribute("disabled", index === 0);
  for (const id of ["forward", "last"]) byId(id).toggleAttribute("disabled", isLast);
}

/** @param {Parse} parse */
function startStepper(parse) {
  // Under GLR a rejected text has no one sequence of steps.
  if (!parse.steps.length) parse.steps.push({ action: "error", position: parse.error?.position ?? 0, push: null });
  const stacks = stacksOf(parse);
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  slider.max = `${stacks.length - 1}`;
  /** The slider keeps the index within its range. @param {number} index */
  const go = (index) => {
    slider.valueAsNumber = index;
    showStep(parse, slider.valueAsNumber, stacks[slider.valueAsNumber]);
  };
  /** @param {number} steps */
  const move = (steps) => go(slider.valueAsNumber + steps);
  byId("first").onclick = () => go(0);
  byId("back").onclick = () => move(-1);
  byId("forward").onclick = () => move(1);
  byId("last").onclick = () => move(stacks.length);
  slider.oninput = () => move(0);
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input, select");
    if (isTyping || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "ArrowLeft") move(-1);
    if (event.key === "ArrowRight") move(1);
  });
  go(0);
}

/** @type {Parse | null} */
const parse = readData("parse");
if (parse) startStepper(parse);
byId("stepper").hidden = !parse;
byId("parse-note").textContent = [
  parse ? "The arrow keys step too." : "No sentence was found that this table parses.",
  parse?.generated ? "This is a generated sentence: --text gives your own." : "",
  parse?.parses ? `The text has ${parse.parses} parses, and this is the first.` : "",
].join(" ");
