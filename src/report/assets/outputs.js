/* global make, richText */
/* exported STATES, sidesOf, outputOf */
// How the pages show an output that is not its member's result.
"use strict";

/** @typedef {{path: string, page: string, state: string, reason: string, file: string, conflicts: [tree: string, host: string][], changes: string, cut: boolean}} Output */
/** @typedef {{portfolio: string, run: string, date: string, isUpload: boolean, outputs: Output[]}} Run */

/** @type {Record<string, [label: string, meaning: string]>} */
const STATES = {
  conflict: ["in conflict", "People edited the output where the host changed it too. It stays as they left it until the conflict is resolved."],
  "not-written": ["not written", "This run wrote no output, and whatever lay there before stays."],
  merged: ["edited, and merged", "People edited the output, and this run has merged the host's changes into it."],
  kept: ["edited, and kept", "People edited the output, and the host had nothing to add."],
};

/**
 * @param {...[title: string, text: string]} sides
 * @returns {HTMLElement}
 */
function sidesOf(...sides) {
  return make("div", { className: "sides" }, ...sides.map(([title, text]) =>
    make("figure", {}, make("figcaption", {}, title), make("pre", {}, text === "" ? "(no lines)" : text))));
}

/**
 * @param {Output} output
 * @returns {HTMLElement} its state, both sides of each conflict, and the host's changes
 */
function outputOf({ state, reason, conflicts, changes, cut }) {
  const lines = changes.split(/(?<=\n)/).map((line) => make("span", { className: { "+": "added", "-": "removed", "@": "muted" }[line[0]] ?? "" }, line));
  return make("section", { className: "output" }, make("p", { className: `notice ${state}` }, STATES[state][1],
    ...(reason === "" ? [] : richText(` The reason: ${reason}.`))),
    ...conflicts.flatMap(([tree, host], at) => [
      make("h3", {}, `Conflict ${at + 1} of ${conflicts.length}, as the two sides are today`),
      sidesOf(["The converted tree", tree], ["The host", host])]),
    ...(changes === "" ? [] : [make("h3", {}, state === "conflict" ? "All changes of the host that wait" : "What this run brought in"),
      make("pre", { className: "hunks" }, ...lines, cut ? "… and more" : "")]));
}
