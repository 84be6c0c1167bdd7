/* exported ReviewModel */
// All that the review page knows: the items, what has been decided, and what a view shows. It touches no page.
"use strict";

/** @typedef {[kind: string, severity: string, fingerprint: string, line: number, before: string, after: string, sides?: string[]]} ItemRow */
/** @typedef {[path: string, page: string, items: ItemRow[]]} Member */
/** @typedef {{name: string, date: string, reason: string}} Signature With a reason, it is an objection. */
/** @typedef {[path: string, items: [key: string, signature: number, line: string][]][]} Said */
/** @typedef {{signatures: Signature[], approvals: Said, objections: Said, standing: string[], disputes: string[]}} Given What the run was given. */
/**
 * @typedef {object} Item
 * @property {string} id its path, a tab, its kind and its fingerprint
 * @property {Member} member
 * @property {ItemRow} row
 * @property {Signature} [given] the approval that the run knew
 * @property {Signature} [approval] that one, or one of this browser
 * @property {{by: Signature, line: string}[]} objections each with its line in a file
 */
/** @typedef {{id: string, items: Item[]}} Entry Items that have the same text. */
/** @typedef {{name: string, severity: string, items: Item[], entries: Map<string, Item[]>}} Kind A rule, or a diagnostic code. */
/** @typedef {{kind: string, in: string, search: string, approved: string, at: string}} View `approved` is "" or "1". */
/**
 * @typedef {object} Decision
 * @property {number} time which is its key too
 * @property {string} run the one whose report it was made in
 * @property {boolean} saved
 * @property {"approved" | "standing" | "objection" | "withdrawn"} verb
 * @property {Signature} by
 * @property {string[]} about the IDs of items; for a standing approval, a kind; for a withdrawal, the lines of objections
 */

class ReviewModel {
  static FOLLOWING = new Set(["caller-stays", "copybook-stays-free"]);

  /** @param {Item} item */
  static isUndecided = (item) => item.row[2] !== "" && !item.approval && item.objections.length === 0;

  /**
   * The line that `cobfree approve` would write.
   * @param {Decision} decision
   * @param {string} about
   */
  static lineOf({ verb, by, time }, about) {
    if (verb === "withdrawn") return about.replace("objection", verb);
    const [key, ...path] = about.split("\t").reverse();
    const fields = [...path, ...key.split(" "), by.name, by.date, ...(by.reason ? [by.reason, String(time)] : [])];
    return [`${verb}-${verb === "approved" ? 3 : 2}`, ...fields.map((field) => field.replace(/[^ -$&-\uffff]/g, encodeURIComponent))].join("\t");
  }

  /**
   * @param {Member[]} members
   * @param {Given} given
   */
  constructor(members, given) {
    this.given = given;
    /** @type {Map<string, Item>} */
    this.items = new Map();
    /** @type {Map<string, Kind>} */
    this.kinds = new Map();
    /** @type {Decision[]} those of this browser */
    this.decisions = [];
    this.paths = [...new Set(members.map((member) => member[0]))].filter((path) => path !== "");
    for (const member of members) for (const row of member[2]) this.add(member, row);
    /** @type {(kind: Kind) => number} */
    const rank = (kind) => 2 * ["error", "warning", "", "note"].indexOf(kind.severity) + Number(ReviewModel.FOLLOWING.has(kind.name));
    this.kinds = new Map([...this.kinds].sort(([, a], [, b]) => rank(a) - rank(b) || b.entries.size - a.entries.size));
    this.eachOf(given.approvals, (item, by) => (item.given = by));
    this.replay([]);
  }

  /**
   * @param {Member} member
   * @param {ItemRow} row
   */
  add(member, row) {
    const [key, severity, fingerprint, , before, after] = row;
    const item = { id: `${member[0]}\t${key} ${fingerprint}`, member, row, objections: [] };
    if (this.items.has(item.id)) return;
    if (fingerprint) this.items.set(item.id, item);
    /** @type {Kind} */
    const kind = this.kinds.get(key) ?? { name: key.slice(key.indexOf(" ") + 1), severity, items: [], entries: new Map() };
    // The first part of a fingerprint stands for the whole text, but for its sequence numbers.
    const text = (fingerprint.split(".")[0] || before) + (severity && after);
    kind.entries.get(text)?.push(item) ?? kind.entries.set(text, [item]);
    kind.items.push(item);
    this.kinds.set(key, kind);
  }

  /**
   * @param {Said} said
   * @param {(item: Item, by: Signature, line: string) => void} use
   */
  eachOf(said, use) {
    for (const [path, items] of said) {
      for (const [key, number, line] of items) {
        const item = this.items.get(`${path}\t${key}`);
        if (item) use(item, this.given.signatures[number], line);
      }
    }
  }

  /**
   * @param {Decision} decision
   * @returns {string[]} what is left of it for the browser to hold: not what the run has, nor what is saved and about a text that is gone
   */
  pendingOf(decision) {
    const disputes = new Set(this.given.disputes);
    return decision.about.filter((about) => (decision.verb === "standing" ? !this.given.standing.includes(about)
      : decision.verb === "approved" ? !(this.items.has(about) ? this.items.get(about)?.given : decision.saved)
        : !disputes.has(ReviewModel.lineOf(decision, about))));
  }

  /**
   * Starts from what the run was given, and makes these decisions.
   * @param {Decision[]} decisions
   */
  replay(decisions) {
    for (const item of this.items.values()) {
      item.approval = item.given;
      item.objections.length = 0;
    }
    this.eachOf(this.given.objections, (item, by, line) => item.objections.push({ by, line }));
    this.decisions = [];
    for (const decision of decisions) this.make(decision);
  }

  /** @param {Decision} decision */
  make(decision) {
    const { verb, by, about } = decision;
    this.decisions.push(decision);
    const withdrawn = new Set(verb === "withdrawn" ? about : []);
    for (const item of this.itemsOf(decision)) {
      if (verb === "objection") item.objections.push({ by, line: ReviewModel.lineOf(decision, item.id) });
      else if (verb === "withdrawn") item.objections = item.objections.filter((one) => !withdrawn.has(one.line));
      else item.approval ??= by;
    }
  }

  /**
   * @param {Decision} decision
   * @returns {Item[]}
   */
  itemsOf({ verb, about }) {
    if (verb === "standing") return this.kinds.get(about[0])?.items ?? [];
    if (verb !== "withdrawn") return about.map((id) => this.items.get(id)).filter((item) => item !== undefined);
    const lines = new Set(about);
    return [...this.items.values()].filter((item) => item.objections.some((one) => lines.has(one.line)));
  }

  /**
   * The path of a member or a folder means just that one, also as the terminal prints it. Any other text is a part of a path.
   * @param {string} text
   * @returns {(item: Item) => boolean}
   */
  within(text) {
    if (text === "") return () => true;
    const names = text.trim().replace(/(:\d+)*:?$/, "").split(/[/\\]/).filter((name) => name !== "");
    const exact = names.map((_, at) => names.slice(at).join("/")).map((end) => this.paths.filter((path) => `${path}/`.startsWith(`${end}/`)));
    const paths = new Set(exact.find((found) => found.length > 0) ?? this.paths.filter((path) => path.toLowerCase().includes(names.join("/").toLowerCase())));
    return (item) => paths.has(item.member[0]);
  }

  /** @param {View} view */
  progress(view) {
    const within = this.within(view.in);
    return new Map([...this.kinds].map(([key, kind]) => {
      const own = { listed: 0, total: 0, given: 0, left: 0, objected: 0 };
      for (const item of kind.items) {
        if (!within(item)) continue;
        own.listed++;
        if (item.row[2] !== "") own.total++;
        if (item.objections.length > 0) own.objected++;
        else if (item.given) own.given++;
        else if (ReviewModel.isUndecided(item)) own.left++;
      }
      return [key, own];
    }));
  }

  /**
   * @param {View} view
   * @returns {string} the next kind after that of the view that has anything left; else one with objections; else ""
   */
  nextKind(view) {
    const kinds = [...this.progress(view)];
    const at = kinds.findIndex(([key]) => key === view.kind) + 1;
    return ([...kinds.slice(at), ...kinds.slice(0, at)].find(([, own]) => own.left) ?? kinds.find(([, own]) => own.objected) ??
      kinds.find(([, own]) => view.approved && own.listed))?.[0] ?? "";
  }

  /**
   * @param {View} view
   * @returns {Entry[]} what its filters leave of its kind, the commonest first
   */
  entries(view) {
    const within = this.within(view.in);
    const wanted = view.search.toLowerCase();
    /** @type {(item: Item) => boolean} */
    const passes = (item) => (view.approved !== "" || !item.approval || item.objections.length > 0) && within(item) &&
      (wanted === "" || [item.member[0], ...item.row.slice(4)].join("\n").toLowerCase().includes(wanted));
    return [...this.kinds.get(view.kind)?.entries ?? []].map(([id, items]) => ({ id, items: items.filter(passes) }))
      .filter((entry) => entry.items.length > 0).sort((a, b) => b.items.length - a.items.length);
  }

  /** @returns {string} the file of all decisions that the run was not given */
  text() {
    const lines = this.decisions.flatMap((decision) => decision.about.map((about) => `${ReviewModel.lineOf(decision, about)}\n`));
    return [...new Set(lines)].sort().join("");
  }
}
