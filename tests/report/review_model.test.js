// The model of the review page, without a page.
"use strict";

const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");

const source = ["address.js", "review_model.js"].map((name) => fs.readFileSync(path.join(__dirname, "../../src/report/assets", name), "utf8"));
const { ReviewModel, viewIn, addressOf } = new Function(`${source.join("\n")}; return { ReviewModel, viewIn, addressOf };`)();

const VIEW = { kind: "rule island", in: "", search: "", approved: "", unfolded: "1", at: "" };
const ANN = { name: "Ann", date: "2026-03-01", reason: "" };
const OBJECTION = { name: "Bo 100%", date: "2026-03-02", reason: "Wrong\tticket" };
const NOTHING = { given: false, postponed: 0, signatures: [], approvals: [], objections: [] };

const member = (name, text = "COPY A") => [name, "", [["island", "", text, 1, 2, [`${text}1`, `${text}2`].map((one) => one.replace(" ", "")), text, "", [1, 5]]]];
const modelOf = (members, run = "first", given = NOTHING) => new ReviewModel(members, given, run);
const MEMBERS = [member("pay/A"), member("pay/A.bak"), member("payroll/B", "COPY B")];
const atomsOf = (model, name) => [...model.atoms.get(name).values()];

test("the name of a member or folder selects just that, and other text the start of a path", () => {
  const model = modelOf(MEMBERS);
  assert.deepStrictEqual(["pay/A", "pay", "pay/", "PAYR", "x"].map((text) => [...model.membersIn(text)]),
    [["pay/A"], ["pay/A", "pay/A.bak"], ["pay/A", "pay/A.bak"], ["payroll/B"], []]);
});

test("entries and progress obey the view", () => {
  const model = modelOf(MEMBERS);
  const sizes = (parts) => model.entries({ ...VIEW, ...parts }).map((entry) => entry.places.length);
  assert.deepStrictEqual([sizes({}), sizes({ unfolded: "" }), sizes({ in: "pay/A" }), sizes({ search: "copy b" })], [[2, 1], [3], [1], [1]]);
  model.decide("approved", ANN, atomsOf(model, "payroll/B"));
  assert.deepStrictEqual([sizes({}), sizes({ approved: "1" })], [[2], [2, 1]]);
  assert.deepStrictEqual([model.progress(VIEW).left, model.progress({ ...VIEW, in: "payroll" }).left], [4, 0]);
  assert.strictEqual(model.nextKind({ ...VIEW, in: "payroll" }), "");
});

test("an objection outweighs a standing approval until it is withdrawn", () => {
  const model = modelOf(MEMBERS);
  const [one] = atomsOf(model, "pay/A");
  model.decide("objection", OBJECTION, [one]);
  model.decide("standing", ANN, model.kinds.get("rule island").atoms);
  assert.deepStrictEqual([model.progress(VIEW).left, model.progress(VIEW).objected, model.entries(VIEW).length], [0, 1, 1]);
  const line = "-1\tpay/A\trule\tisland\tCOPYA1\tBo 100%25\t2026-03-02\tWrong%09ticket\n";
  const before = `objection${line}standing-2\trule\tisland\tAnn\t2026-03-01\n`;
  assert.strictEqual(model.text(), before);
  model.decide("withdrawn", OBJECTION, [one]);
  assert.deepStrictEqual([model.progress(VIEW).objected, model.text()], [0, `${before}withdrawn${line}`]);
  model.decide("objection", OBJECTION, [one]);
  assert.strictEqual(model.text(), before);
});

test("decisions reach only the same text of the same portfolio, and only those of this run are undone", () => {
  const first = modelOf(MEMBERS);
  const kept = [first.decide("approved", ANN, [...atomsOf(first, "pay/A"), ...atomsOf(first, "payroll/B")])];
  const later = modelOf([member("pay/A"), member("payroll/B", "COPY C")], "second");
  later.replay(kept);
  assert.deepStrictEqual([later.progress(VIEW).left, later.undo()], [2, undefined]);
  const own = later.decide("approved", ANN, atomsOf(later, "payroll/B"));
  assert.deepStrictEqual([later.undo(), later.progress(VIEW).left], [own, 2]);
  const other = modelOf([member("claims/C")]);
  other.replay([first.decide("standing", ANN, atomsOf(first, "pay/A"))]);
  assert.deepStrictEqual([other.progress(VIEW).left, other.text()], [2, ""]);
});

test("undoing leaves what the run was given", () => {
  const model = modelOf(MEMBERS, "first", { ...NOTHING, signatures: [ANN], approvals: [["pay/A", [["rule island COPYA1", 0]]]] });
  model.decide("standing", { ...ANN, name: "Cy" }, model.kinds.get("rule island").atoms);
  model.undo();
  assert.deepStrictEqual(atomsOf(model, "pay/A").map((atom) => atom.approval), [ANN, null]);
});

test("a view comes back from its address", () => {
  const view = { ...VIEW, in: "pay 100%/a&b=#c", search: "é+" };
  assert.deepStrictEqual([viewIn(addressOf(view, VIEW), VIEW), addressOf(VIEW, VIEW)], [view, "#"]);
});
