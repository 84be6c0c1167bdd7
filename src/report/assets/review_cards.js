/* global make, counted, linkTo, richText, sidesOf, ReviewModel */
/* exported cardOf, undecidedIn */
// How the review page shows one entry.
"use strict";

/**
 * What the buttons of a card do.
 * @typedef {object} Actions
 * @property {() => void} approveEntry
 * @property {(atoms: Atom[]) => void} approve
 * @property {(path: string) => void} approveMember
 * @property {(atoms: Atom[]) => void} object
 * @property {(atoms: Atom[], objection: Signature) => void} withdraw
 * @property {() => void} unfold
 * @property {Set<Place | Entry>} opened those whose rest is shown
 * @property {() => void} redraw
 */

/** @param {Place[]} places */
function undecidedIn(places) {
  /** @type {Atom[]} */
  const atoms = [];
  for (const place of places) for (const atom of place.atoms) if (ReviewModel.isUndecided(atom)) atoms.push(atom);
  return atoms;
}

/**
 * @param {Entry} entry
 * @param {boolean} isCurrent
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
function cardOf(entry, isCurrent, actions) {
  const PLACES_SHOWN = 3;
  const { places, samples } = entry;

  /** @type {(label: string, onclick: () => void, className?: string) => HTMLElement} */
  const button = (label, onclick, className = "link") => make("button", { className, type: "button", onclick }, label);
  /** @type {(label: string, what: Place | Entry) => HTMLElement} */
  const opener = (label, what) => button(label, () => {
    actions.opened.add(what);
    actions.redraw();
  });

  /**
   * @param {Place} place
   * @param {Atom[]} atoms those of it that this row stands for
   * @param {number} line
   * @param {HTMLElement[]} more
   */
  function rowOf({ member: [path, page] }, atoms, line, more) {
    const open = atoms.filter(ReviewModel.isUndecided);
    const approval = open.length === 0 && atoms.every((atom) => atom.objections.length === 0) ? atoms[0]?.approval : null;
    return make("div", { className: "place controls" }, make("span", { className: "path" }, linkTo(path, { page, line })), ...more,
      ...(open.length > 0 ? [button(open.length > 1 ? `approve these ${open.length}` : "approve this", () => actions.approve(open)),
        button("approve the member…", () => actions.approveMember(path))] : []),
      ...(approval ? [make("span", { className: "badge converted" }, `approved by ${approval.name} on ${approval.date}`)] : []),
      ...(atoms.length > 0 ? [button("object…", () => actions.object(atoms))] : []),
      ...atoms.flatMap((atom) => atom.objections).map((objection) => make("div", { className: "notice error objection" },
        `${objection.name} objected on ${objection.date}: ${objection.reason} `, button("withdraw", () => actions.withdraw(atoms, objection)))));
  }

  /** @param {Place} place */
  function rowsOf(place) {
    const { atoms, item: [, , , line, times] } = place;
    if (atoms.length > 1 && (actions.opened.has(place) || atoms.some((atom) => atom.objections.length > 0))) {
      return atoms.map((atom) => rowOf(place, [atom], atom.line, []));
    }
    return [rowOf(place, atoms, line, atoms.length > 1 ? [opener(`×${times}: list them`, place)] : times > 1 ? [make("span", {}, `×${times}`)] : [])];
  }

  /** @param {Place} place */
  function textOf({ member: [path, page], item: [, severity, , , , , before, after, , conflict] }) {
    if (!severity) return sidesOf(["Before", before], ["After", after]);
    return make("div", { className: `notice ${severity}` }, ...richText(after, (line, label) => linkTo(path, { page, line, label })),
      conflict ? sidesOf(["The converted tree", conflict[0]], ["The host", conflict[1]]) : make("pre", { hidden: before === "" }, before));
  }

  const times = places.reduce((sum, place) => sum + place.item[4], 0);
  const members = new Set(places.map((place) => place.member)).size;
  const open = undecidedIn(places).length;
  const shown = samples ?? places.filter((place, at) => at < PLACES_SHOWN || actions.opened.has(entry) || place.atoms.some((atom) => atom.objections.length > 0));
  const rest = samples ? [make("span", { className: "muted" }, `${counted(samples.length, "sample is", "samples are")} shown.`), button("Unfold the rest (e)", actions.unfold)]
    : shown.length < places.length ? [opener(`and ${counted(places.length - shown.length, "more member")}`, entry)] : [];
  return make("article", { className: `group${isCurrent ? " current" : ""}${open > 0 || places[0].atoms.length === 0 ? "" : " done"}` },
    make("div", { className: "controls" }, make("strong", {}, times > 1 ? `${counted(times, "time")} in ${counted(members, "member")}` : "Once"),
      ...rest, make("span", { className: "spacer" }),
      ...(open > 0 ? [button(`Approve ${open > 1 ? `all ${open.toLocaleString("en")} ` : ""}(a)`, actions.approveEntry, "approve")] : [])),
    make("div", {}, ...shown.flatMap((place) => (samples ? [...rowsOf(place), textOf(place)] : rowsOf(place)))),
    ...(samples ? [] : [textOf(places[0])]));
}
