/* global byId, dataOf, make, counted */
"use strict";

/** @typedef {[kind: string, severity: string, likeness: string, line: number, times: number, before: string, after: string]} Item */
/** @typedef {[path: string, page: string, items: Item[]]} Member */
/** @typedef {{times: number, places: {member: Member, item: Item}[]}} Group Changes that are alike. */
/** @typedef {{name: string, severity: string, times: number, groups: Map<string, Group>}} Kind A rule, or a diagnostic code. */

(() => {
  const PAGE_SIZE = 100;
  const PLACES_SHOWN = 3;
  const ORDER = ["error", "warning", "", "note"];
  /** @type {Record<string, string>} */
  const MEANINGS = {
    "source-directive": "A directive that names the reference format was changed or removed.",
    "literal-joined": "A literal that was continued over several lines is now on one.",
    "literal-in-pieces": "A literal that does not fit one line is written in pieces.",
    "word-joined": "A word or statement that was continued with a hyphen is now on one line.",
    "line-broken": "A line that does not fit was broken.",
    "line-moved": "Text was moved to columns where the compiler reads it as before.",
    "comment-entry": "The free text after AUTHOR and its like is now a comment.",
    "comment-moved": "A comment was moved to a line where it is safe.",
    "past-margin": "Text outside the margins, which the compiler never saw, is kept as a comment.",
    "page-eject": "A page eject is now a comment or a directive.",
    listing: "A statement for the listing, or a line for another host, is now a marked comment.",
    debugging: "A debugging line is written in the style that the profile chooses.",
    "amendment-id": "An amendment ID is kept in a mark. Lines with the same ID show once.",
    "library-include": "An include of Librarian or Panvalet.",
    island: "These lines stay in fixed form between two directives, mostly for a copybook that was not converted.",
  };
  const search = /** @type {HTMLInputElement} */ (byId("search"));
  let limit = PAGE_SIZE;

  /** @returns {Map<string, Kind>} by the fragment that links to each */
  function gather() {
    /** @type {Map<string, Kind>} */
    const all = new Map();
    for (const member of /** @type {Member[]} */ (dataOf("member-data"))) {
      for (const item of member[2]) {
        const [name, severity, likeness, , times] = item;
        const fragment = `#${severity ? "code" : "rule"}-${name}`;
        const kind = all.get(fragment) ?? { name, severity, times: 0, groups: new Map() };
        const group = kind.groups.get(likeness) ?? { times: 0, places: [] };
        kind.times += times;
        group.times += times;
        group.places.push({ member, item });
        all.set(fragment, kind);
        kind.groups.set(likeness, group);
      }
    }
    return new Map([...all].sort(([, a], [, b]) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity) || b.times - a.times));
  }

  const kinds = gather();

  /**
   * @param {Group["places"][number]} place
   * @returns {HTMLElement}
   */
  function linkOf({ member: [path, page], item: [, , , line, times] }) {
    return make(page ? "a" : "span", { className: "path", href: `members/${page}#L${line}` },
      `${path}${line ? `:${line}` : ""}${times > 1 ? ` ×${times}` : ""}`);
  }

  /**
   * @param {Group} group
   * @returns {HTMLElement}
   */
  function cardOf({ times, places }) {
    const [, severity, , , , before, after] = places[0].item;
    const links = make("div", { className: "controls" },
      make("strong", {}, times > 1 ? `${counted(times, "time")} in ${counted(places.length, "member")}` : "Once"),
      ...places.slice(0, PLACES_SHOWN).map(linkOf));
    const rest = make("button", { className: "link", type: "button" }, `and ${counted(places.length - PLACES_SHOWN, "more member")}`);
    rest.addEventListener("click", () => {
      rest.remove();
      for (const place of places.slice(PLACES_SHOWN)) links.append(linkOf(place));
    });
    if (places.length > PLACES_SHOWN) links.append(rest);
    return make("article", { className: "group" }, links, severity
      ? make("div", { className: `notice ${severity}` }, after, make("pre", { hidden: before === "" }, before))
      : make("div", { className: "sides" }, make("pre", { title: "Before" }, before), make("pre", { title: "After" }, after)));
  }

  /** @param {string} current */
  function showKinds(current) {
    byId("kinds").replaceChildren();
    let heading = "";
    for (const [href, { name, severity, times }] of kinds) {
      const wanted = severity ? `${severity}s` : "changes, by rule";
      if (wanted !== heading) byId("kinds").append(make("h2", {}, heading = wanted));
      byId("kinds").append(make("a", { href, className: href === current ? "current" : "" },
        name, make("span", { className: "muted" }, times.toLocaleString("en"))));
    }
  }

  function show() {
    const fragment = kinds.has(location.hash) ? location.hash : [...kinds.keys()][0];
    const kind = kinds.get(fragment);
    showKinds(fragment);
    const wanted = search.value.toLowerCase();
    const groups = [...kind?.groups.values() ?? []].filter(({ places }) => wanted === "" ||
      `${places[0].item[5]}\n${places[0].item[6]}`.toLowerCase().includes(wanted) ||
      places.some(({ member }) => member[0].toLowerCase().includes(wanted))).sort((a, b) => b.times - a.times);
    byId("title").textContent = kind?.name ?? "No member has changed by more than a shift.";
    byId("meaning").textContent = !kind ? "" : kind.severity ? `cobfree explain ${kind.name} gives the cause and the remedy.` : MEANINGS[kind.name];
    byId("count").textContent = `${counted(groups.reduce((sum, group) => sum + group.times, 0), "place")}, ${groups.length.toLocaleString("en")} distinct`;
    const cards = document.createDocumentFragment();
    for (const group of groups.slice(0, limit)) cards.append(cardOf(group));
    byId("groups").replaceChildren(cards);
    byId("more").hidden = groups.length <= limit;
  }

  /** @param {number} groups */
  function showUpTo(groups) {
    limit = groups;
    show();
  }

  show();
  search.addEventListener("input", () => showUpTo(PAGE_SIZE));
  window.addEventListener("hashchange", () => showUpTo(PAGE_SIZE));
  byId("more").addEventListener("click", () => showUpTo(limit * 3));
})();
