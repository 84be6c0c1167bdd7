/* global make, counted, linkTo, richText, sidesOf, thisRun, ReviewModel */
/* exported cardOf, objectionsAmong */
// How the review page shows one entry.
"use strict";

/**
 * What the buttons of a card do.
 * @typedef {object} Actions
 * @property {(items: Item[]) => void} approve
 * @property {(items: Item[]) => void} object
 * @property {(by: Signature, lines: string[]) => void} withdraw
 * @property {(() => void) | null} showAll null if all its places are shown
 */

/** @type {(label: string, onclick: () => void, className?: string) => HTMLElement} */
const button = (label, onclick, className = "link") => make("button", { className, type: "button", onclick }, label);

/**
 * @param {Item[]} items
 * @param {Actions["withdraw"]} withdraw
 * @returns {HTMLElement[]} a notice for each reason, however many of the items have it
 */
function objectionsAmong(items, withdraw) {
  /** @type {Map<string, {by: Signature, lines: string[]}>} */
  const reasons = new Map();
  for (const item of items) {
    for (const { by, line } of item.objections) {
      const key = JSON.stringify([by.name, by.date, by.reason]);
      reasons.get(key)?.lines.push(line) ?? reasons.set(key, { by, lines: [line] });
    }
  }
  return [...reasons.values()].map(({ by, lines }) => make("div", { className: "notice error objection" },
    `${by.name} objected on ${by.date} to ${counted(lines.length, "item")}: ${by.reason} `,
    button(lines.length > 1 ? `withdraw all ${lines.length.toLocaleString("en")}` : "withdraw", () => withdraw(by, lines))));
}

/**
 * @param {Entry} entry
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
function cardOf({ items }, actions) {
  const PLACES_SHOWN = 3;
  const [{ member: [path, page], row: [, severity, fingerprint, , before, after, sides] }] = items;
  const open = items.filter(ReviewModel.isUndecided);

  /** @param {Item} item */
  function rowOf(item) {
    const { member, row: [, , , line], approval, given, objections } = item;
    const state = objections.length > 0 ? make("span", { className: "controls" }, make("span", { className: "badge error" }, "objection"),
      ...objections.map((one) => button("withdraw this", () => actions.withdraw(one.by, [one.line]))))
      : !approval ? button("approve this", () => actions.approve([item]))
        : make("span", { className: `badge ${given ? "converted" : "note"}` }, `approved by ${approval.name} on ${approval.date}${given ? "" : ", only in this browser"}`);
    return make("div", { className: "place controls" },
      make("span", { className: "path" }, linkTo(member[0], { page: member[1], line: thisRun().isUpload && severity ? 0 : line })),
      ...(fingerprint ? [state, button("object…", () => actions.object([item]))] : []));
  }

  const shown = actions.showAll ? [...items].sort((a, b) => b.objections.length - a.objections.length).slice(0, PLACES_SHOWN) : items;
  const [old, now] = thisRun().isUpload ? ["The host", "The upload"] : ["Before", "After"];
  return make("article", { className: `group${open.length > 0 || !fingerprint ? "" : " done"}` },
    make("div", { className: "controls" },
      make("strong", {}, items.length > 1 ? `${counted(items.length, "time")} in ${counted(new Set(items.map((item) => item.member[0])).size, "member")}` : "Once"),
      ...(actions.showAll && shown.length < items.length ? [button(`list the other ${items.length - shown.length}`, actions.showAll)] : []),
      make("span", { className: "spacer" }),
      ...(open.length > 0 ? [button(`Approve ${open.length > 1 ? `all ${open.length.toLocaleString("en")} ` : ""}(a)`, () => actions.approve(open), "approve")] : [])),
    shown.reduce((rows, item) => (rows.append(rowOf(item)), rows), make("div", {})),
    !severity ? sidesOf([old, before], [now, after])
      : make("div", { className: `notice ${severity}` }, ...richText(after, (line, label) => linkTo(path, { page, line, label })),
        sides ? sidesOf(["The converted tree", sides[0]], ["The host", sides[1]]) : make("pre", { hidden: before === "" }, before)));
}
