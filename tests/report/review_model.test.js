// The model of the review page, without a page.
"use strict";

const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");

const source = ["page.js", "review_model.js"].map((name) => fs.readFileSync(path.join(__dirname, "../../src/report/assets", name), "utf8"));
const { ReviewModel, viewIn, addressOf } = new Function(`${source.join("\n")}; return { ReviewModel, viewIn, addressOf };`)();

const VIEW = { kind: "rule island", in: "", search: "", approved: "", at: "" };
const ANN = { name: "Ann", date: "2026-03-01", reason: "" };
const OBJECTION = { name: "Bo 100%", date: "2026-03-02", reason: "Wrong\tticket" };
const NOTHING = { signatures: [], approvals: [], objections: [], standing: [], disputes: [] };
const LINE = "-2\tpay/A\trule\tisland\tA.1\tBo 100%25\t2026-03-02\tWrong%09ticket\t7";

const member = (name, text = "A") => [name, "", [["rule island", "", `${text}.1`, 1, `COPY ${text}`, ""]]];
const MEMBERS = [member("pay/A"), member("pay/A.bak"), member("payroll/B", "B")];
const modelOf = (given = {}) => new ReviewModel(MEMBERS, { ...NOTHING, ...given });
const decision = (verb, by, about, saved = false) => ({ time: 7, run: "", saved, verb, by, about });
const [A, B] = ["pay/A\trule island A.1", "payroll/B\trule island B.1"];
const progress = (model, parts = {}) => model.progress({ ...VIEW, ...parts }).get(VIEW.kind);

test("a path selects just its member or folder, also as the terminal prints it, and other text is a part of a path", () => {
  const model = modelOf();
  const selected = (text) => [...model.items.values()].filter(model.within(text)).map((item) => item.member[0]).join();
  assert.deepStrictEqual(["pay/A", "pay", "pay/", "PAYR", "a.BAK", "../host/pay/A:12:8:", "C:\\host\\payroll", "x"].map(selected),
    ["pay/A", "pay/A,pay/A.bak", "pay/A,pay/A.bak", "payroll/B", "pay/A.bak", "pay/A", "payroll/B", ""]);
});

test("an entry has one text, and entries and progress obey the view", () => {
  const model = modelOf();
  const sizes = (parts) => model.entries({ ...VIEW, ...parts }).map((entry) => entry.items.length);
  assert.deepStrictEqual([sizes({}), sizes({ in: "pay/A" }), sizes({ search: "copy b" })], [[2, 1], [1], [1]]);
  model.make(decision("approved", ANN, [B]));
  assert.deepStrictEqual([sizes({}), sizes({ approved: "1" })], [[2], [2, 1]]);
  assert.deepStrictEqual([progress(model).left, progress(model).given, progress(model, { in: "payroll" }).left], [2, 0, 0]);
  assert.strictEqual(model.nextKind({ ...VIEW, in: "payroll" }), "");
});

test("an objection outweighs a standing approval until it is withdrawn", () => {
  const model = modelOf();
  model.make(decision("objection", OBJECTION, [A]));
  model.make(decision("standing", ANN, [VIEW.kind]));
  assert.deepStrictEqual([progress(model).left, progress(model).objected, model.entries(VIEW).length], [0, 1, 1]);
  model.make(decision("withdrawn", OBJECTION, [`objection${LINE}`]));
  assert.deepStrictEqual([progress(model).objected, model.text()], [0, `objection${LINE}\nstanding-2\trule\tisland\tAnn\t2026-03-01\nwithdrawn${LINE}\n`]);
});

test("the browser holds only what no run has, and never drops what is not saved", () => {
  const model = modelOf({ signatures: [ANN], approvals: [["pay/A", [["rule island A.1", 0]]]], standing: ["rule listing"],
    disputes: [`objection${LINE}`, `withdrawn${LINE}`] });
  const gone = "pay/A\trule island C.1";
  assert.deepStrictEqual([decision("approved", ANN, [A, B, gone]), decision("approved", ANN, [A, B, gone], true), decision("standing", ANN, ["rule listing"]),
    decision("objection", OBJECTION, [A, B]), decision("withdrawn", OBJECTION, [`objection${LINE}`])].map((one) => model.pendingOf(one)),
  [[B, gone], [B], [], [B], []]);
  model.make(decision("standing", { ...ANN, name: "Cy" }, [VIEW.kind]));
  model.replay([]);
  assert.deepStrictEqual([A, B].map((id) => model.items.get(id).approval), [ANN, undefined]);
});

test("a view comes back from its address", () => {
  const view = { ...VIEW, in: "pay 100%/a&b=#c", search: "é+" };
  assert.deepStrictEqual([viewIn(addressOf(view, VIEW), VIEW), addressOf(VIEW, VIEW)], [view, "#"]);
});
