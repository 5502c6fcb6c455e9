// Scenarios that use a report as a reader does. The verdict is left in an attribute of the body.

/** @param {string} selector */
const all = (selector) => [...document.querySelectorAll(selector)];
/** @param {string} selector */
const texts = (selector) => all(selector).map((it) => it.textContent ?? "");

/** @param {unknown} found @param {unknown} wanted */
function expect(found, wanted) {
  const [a, b] = [JSON.stringify(found), JSON.stringify(wanted)];
  if (a !== b) throw new Error(`found ${a}, wanted ${b}`);
}

/** @param {Element} element */
function click(element) {
  element.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
  // The browser's own event would come only after the page has been dumped.
  if (element.matches("a")) dispatchEvent(new HashChangeEvent("hashchange"));
}

/** @param {string} key */
const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));

/** @param {string} selector @param {string} text */
const follow = (selector, text) => click(all(selector)[texts(selector).indexOf(text)]);

function expressions() {
  expect(texts("#grammar figcaption"), ["E", "T", "F"]);
  follow("#grammar a", "F");
  expect(texts(":target figcaption"), ["F"]);
  expect(all("#graph a").length, 12);
  follow("#cells a", "s5");
  expect([texts("#state-5 h3"), texts(".kernel td:first-child")], [["State 5"], ["F → a ·"]]);
  follow("#graph a", "1: E");
  follow("#detail a", "shift 6");
  expect(texts(".kernel td:first-child"), ["E → E + · T"]);

  expect(texts("#productions tbody tr")[2].trim(), "(3)T → T * F( a");
  follow("#cells a", "r6");
  expect([texts(":target td")[0], texts("#grammar .number")], ["F → a", ["1", "2", "3", "4", "5", "6"]]);
  expect([all("#predictive-cells .bad").length, all(".fault").length], [4, 0]);

  const stack = () => texts("#stack > span").join(" ");
  expect([stack(), texts("#action")], ["$ 0", ["shift 5"]]);
  click(all("#forward")[0]);
  expect([stack(), texts("#input .marked")], ["$ 0 a 5", ["+"]]);
  press("ArrowRight");
  expect([stack(), texts("#forest text")], ["$ 0 F 3", ["F", "a"]]);
  press("ArrowLeft");
  click(all("#back")[0]);
  press("ArrowLeft");
  expect([stack(), texts("#counter")], ["$ 0", ["Step 1 of 14"]]);
  click(all("#last")[0]);
  expect([stack(), texts("#action"), all("#forest text").length], ["$ 0 E 1", ["accept"], 13]);
}

function markup() {
  click(all("#last")[0]);
  const tokens = ["</" + "script>", '"', "=1+1", "<!-" + "-<" + "script>", "<img>", "&lt;", "{{style}}"];
  for (const place of ["#grammar text", "#cells th", "#input span", "#forest text"]) {
    expect(tokens.filter((token) => !texts(place).includes(token)), []);
  }
  expect([all("img").length, all("style").length, all("script").length], [0, 1, 8]);
  const trees = all(".cause .tree");
  expect([trees.length, trees[0].innerHTML === trees[1].innerHTML], [2, false]);
  click(all(".cause a")[0]);
  expect(texts("#detail .bad kbd"), [tokens[0]]);
}

function predictiveAndLong() {
  const row = (/** @type {number} */ at) => texts(`#predictive-cells tbody tr:nth-child(${at}) td`);
  expect(texts("#predictive-cells thead th"), ["Nonterminal", "a", "+", "$"]);
  expect([row(1), row(2)], [["S → a R", "", ""], ["", "R → + a R", "R → ε"]]);
  expect(texts("#input .cut"), ["… 49 more"]);
  click(all("#last")[0]);
  expect(texts("#input span").filter((_, at, spans) => at === 0 || at === spans.length - 1), ["… 72 more", "$"]);
  expect([texts("#stack .cut"), texts(".fault")[0].includes("the text is rejected")], [["… 48 more"], true]);
}

function large() {
  const set = all("#sets details")[0];
  set.dispatchEvent(new Event("toggle"));
  expect(`${set.querySelectorAll("kbd").length} tokens`, set.querySelector("summary")?.textContent);
  click(all("#index a")[1146]);
  expect([texts("#detail h3"), texts("#cells .current th")], [["State 1146"], ["1146"]]);
  expect([all("#cells tbody tr").length <= 50, all("#graph a").length <= 25], [true, true]);
  click(all("#last")[0]);
  expect(texts("#action"), ["accept"]);
}

/** @param {() => void} scenario */
function run(scenario) {
  addEventListener("DOMContentLoaded", () => {
    try {
      scenario();
      document.body.dataset.verdict = "passed";
    } catch (error) {
      document.body.dataset.verdict = `${error}`;
    }
  });
}
