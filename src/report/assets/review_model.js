/* exported ReviewModel */
// All that the review page knows: the items, what has been decided, and what a view shows. It touches no page.
"use strict";

/** @typedef {[name: string, severity: string, likeness: string, line: number, times: number, fingerprints: string[], before: string, after: string, lines: number[], conflict?: string[]]} Item */
/** @typedef {[path: string, page: string, items: Item[]]} Member */
/** @typedef {{name: string, date: string, reason: string}} Signature With a reason, it is an objection. */
/** @typedef {[path: string, items: [key: string, signature: number][]][]} Said */
/** @typedef {{given: boolean, postponed: number, signatures: Signature[], approvals: Said, objections: Said}} Given What the run was given. */
/**
 * One thing to approve.
 * @typedef {object} Atom
 * @property {string} path
 * @property {string} kind `rule island`
 * @property {string} fingerprint
 * @property {number} line
 * @property {Signature | null} approval
 * @property {Signature[]} objections
 */
/** @typedef {{member: Member, item: Item, atoms: Atom[]}} Place */
/** @typedef {{id: string, places: Place[], samples?: Place[]}} Entry Places that are alike or, with samples, all of a kind. */
/** @typedef {{name: string, severity: string, atoms: Atom[], groups: Map<string, Place[]>}} Kind A rule, or a diagnostic code. */
/** @typedef {{kind: string, in: string, search: string, approved: string, unfolded: string, at: string}} View A flag is "" or "1". */
/**
 * @typedef {object} Decision
 * @property {string} key in the order in which they were made
 * @property {string} run the one whose report it was made in
 * @property {string[]} sample some paths of that report
 * @property {"approved" | "standing" | "objection" | "withdrawn"} verb
 * @property {Signature} signature for a withdrawal, that of the objection
 * @property {string} text a line for each atom or, for a standing approval, the kind
 */

class ReviewModel {
  /** The verifier has checked each of these changes, and each of these diagnostics has one cause for all its places. */
  static AS_ONE = new Set([
    ...["amendment-id", "page-eject", "literal-joined", "word-joined", "comment-entry", "comment-moved", "listing", "debugging",
      "source-directive", "line-moved", "line-broken", "past-margin", "library-include", "island",
      "lines-joined"].map((name) => `rule ${name}`),
    ...["precompiler", "encoding-guessed", "option-card", "odd-space", "library-include", "case-clash",
      "looks-like-cobol", "unknown-library", "caller-stays", "copybook-stays-free"].map((name) => `code ${name}`)]);
  static FOLLOWING = new Set(["caller-stays", "copybook-stays-free"]);

  /** @param {Atom} atom */
  static isUndecided = (atom) => !atom.approval && atom.objections.length === 0;

  /**
   * @param {Member[]} members
   * @param {Given} given
   * @param {string} run
   */
  constructor(members, given, run) {
    this.given = given;
    this.run = run;
    /** @type {Map<string, Map<string, Atom>>} by path, and by kind and fingerprint */
    this.atoms = new Map();
    /** @type {Map<string, Kind>} */
    this.kinds = new Map();
    /** @type {Decision[]} */
    this.decisions = [];
    /** @type {Map<string, Atom[]>} those that each decision names */
    this.named = new Map();
    for (const member of members) if (member[2].length > 0) this.add(member);
    /** @type {(kind: Kind) => number} */
    const rank = (kind) => 2 * ["error", "warning", "", "note"].indexOf(kind.severity) + Number(ReviewModel.FOLLOWING.has(kind.name));
    this.kinds = new Map([...this.kinds].sort(([, a], [, b]) => rank(a) - rank(b) || b.groups.size - a.groups.size));
    this.replay([]);
  }

  /** @param {Member} member */
  add(member) {
    const [path, , items] = member;
    const own = this.atoms.get(path) ?? new Map();
    this.atoms.set(path, own);
    for (const item of items) {
      const [name, severity, likeness, , , fingerprints, , , lines] = item;
      const key = `${severity === "note" ? "note" : severity ? "code" : "rule"} ${name}`;
      /** @type {Kind} */
      const kind = this.kinds.get(key) ?? { name, severity, atoms: [], groups: new Map() };
      const atoms = fingerprints.map((fingerprint, at) => {
        if (!own.has(`${key} ${fingerprint}`)) {
          kind.atoms.push({ path, kind: key, fingerprint, line: lines[at], approval: null, objections: [] });
          own.set(`${key} ${fingerprint}`, kind.atoms.at(-1));
        }
        return own.get(`${key} ${fingerprint}`);
      });
      if (!kind.groups.has(likeness)) kind.groups.set(likeness, []);
      kind.groups.get(likeness)?.push({ member, item, atoms });
      this.kinds.set(key, kind);
    }
  }

  /**
   * Starts from what the run was given, and makes these decisions. One whose text has changed since reaches nothing, and
   * one from a report that shares no member with this is of another portfolio.
   * @param {Decision[]} decisions
   */
  replay(decisions) {
    for (const kind of this.kinds.values()) {
      for (const atom of kind.atoms) {
        atom.approval = null;
        atom.objections.length = 0;
      }
    }
    const { signatures, approvals, objections } = this.given;
    for (const said of [approvals, objections]) {
      for (const [path, items] of said) {
        for (const [key, number] of items) ReviewModel.apply(said === approvals ? "approved" : "objection", signatures[number], this.atoms.get(path)?.get(key));
      }
    }
    this.decisions = [];
    for (const decision of decisions) if (decision.sample.some((path) => this.atoms.has(path))) this.make(decision);
  }

  /**
   * @param {Decision["verb"]} verb
   * @param {Signature} signature
   * @param {Atom | undefined} atom
   */
  static apply(verb, signature, atom) {
    if (!atom) return;
    if (verb === "approved" || verb === "standing") {
      atom.approval ??= signature;
      return;
    }
    atom.objections = atom.objections.filter(({ name, date, reason }) => name !== signature.name || date !== signature.date || reason !== signature.reason);
    if (verb === "objection") atom.objections.push(signature);
  }

  /** @param {Decision} decision */
  make(decision) {
    const atoms = this.named.get(decision.key) ?? (decision.verb === "standing" ? this.kinds.get(decision.text)?.atoms ?? []
      : decision.text.split("\n").flatMap((line) => this.atoms.get(line.split("\t")[0])?.get(line.split("\t")[1]) ?? []));
    this.named.set(decision.key, atoms);
    for (const atom of atoms) ReviewModel.apply(decision.verb, decision.signature, atom);
    this.decisions.push(decision);
  }

  /**
   * @param {Decision["verb"]} verb
   * @param {Signature} signature
   * @param {Atom[]} atoms for a standing approval, those of its kind
   * @returns {Decision}
   */
  decide(verb, signature, atoms) {
    const paths = [...this.atoms.keys()];
    const sample = paths.filter((_, at) => at % Math.ceil(paths.length / 20) === 0);
    const time = Math.max(Date.now(), parseInt(this.decisions.at(-1)?.key ?? "0") + 1);
    const text = verb === "standing" ? atoms[0].kind : atoms.map((atom) => `${atom.path}\t${atom.kind} ${atom.fingerprint}`).join("\n");
    const decision = { key: `${time} ${Math.random()}`, run: this.run, sample: [atoms[0].path, ...sample], verb, signature, text };
    this.named.set(decision.key, atoms);
    this.make(decision);
    return decision;
  }

  /** @returns {Decision | undefined} the last one, unless it was made in the report of another run */
  undo() {
    const last = this.decisions.at(-1);
    if (last?.run !== this.run) return undefined;
    this.replay(this.decisions.slice(0, -1));
    return last;
  }

  /**
   * The name of a member or a folder means just that one. Any other text is the start of a path.
   * @param {string} text
   * @returns {Set<string>} the members that it selects
   */
  membersIn(text) {
    const paths = [...this.atoms.keys()];
    const folder = `${text.replace(/\/$/, "")}/`;
    const exact = paths.filter((path) => path === text || path.startsWith(folder));
    return new Set(exact.length > 0 ? exact : paths.filter((path) => path.toLowerCase().startsWith(text.toLowerCase())));
  }

  /** @param {View} view */
  progress(view) {
    const members = this.membersIn(view.in);
    const all = { members: members.size, total: 0, left: 0, objected: 0, /** @type {Map<string, {left: number, objected: number}>} */ kinds: new Map() };
    for (const [key, kind] of this.kinds) {
      const own = { left: 0, objected: 0 };
      for (const atom of kind.atoms) {
        if (view.in !== "" && !members.has(atom.path)) continue;
        all.total++;
        if (atom.objections.length > 0) own.objected++;
        else if (!atom.approval) own.left++;
      }
      all.kinds.set(key, own);
      all.left += own.left;
      all.objected += own.objected;
    }
    return all;
  }

  /**
   * @param {View} view
   * @returns {string} the next kind after that of the view that has anything left; else one with objections; else ""
   */
  nextKind(view) {
    const { kinds } = this.progress(view);
    const keys = [...kinds.keys()];
    const at = keys.indexOf(view.kind) + 1;
    return [...keys.slice(at), ...keys.slice(0, at)].find((key) => kinds.get(key)?.left) ?? keys.find((key) => kinds.get(key)?.objected) ??
      (view.approved ? keys[0] : "") ?? "";
  }

  /**
   * @param {View} view
   * @returns {Entry[]} what its filters leave of its kind, the commonest first
   */
  entries(view) {
    const kind = this.kinds.get(view.kind);
    if (!kind) return [];
    const members = this.membersIn(view.in);
    const wanted = view.search.toLowerCase();
    /** @type {(place: Place) => boolean} */
    const isObjected = (place) => place.atoms.some((atom) => atom.objections.length > 0);
    /** @type {(place: Place) => boolean} */
    const passes = (place) => (view.approved !== "" || kind.severity === "note" || isObjected(place) || place.atoms.some(ReviewModel.isUndecided)) &&
      (view.in === "" || members.has(place.member[0])) &&
      (wanted === "" || [place.member[0], place.item[6], place.item[7], ...place.item[9] ?? []].join("\n").toLowerCase().includes(wanted));
    /** @type {Entry[]} */
    const groups = [];
    for (const [id, all] of kind.groups) {
      const places = all.every(passes) ? all : all.filter(passes);
      if (places.length > 0) groups.push({ id, places });
    }
    groups.sort((a, b) => b.places.length - a.places.length);
    if (!ReviewModel.AS_ONE.has(view.kind) || view.unfolded || groups.length < 2) return groups;
    const samples = [...new Set([0, groups.length >> 1, groups.length - 1])].map((at) => groups[at].places[0]);
    const places = groups.flatMap((group) => group.places);
    return [{ id: "all", places, samples: [...new Set([...places.filter(isObjected), ...samples])] }];
  }

  /** @returns {string} every decision, in the format of `cobfree approve`, so that a later file can replace an earlier one */
  text() {
    /** @type {(field: string) => string} */
    const escaped = (field) => field.replace(/[^ -$&-\uffff]/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
    /** @type {Set<string>} */
    const lines = new Set();
    for (const { verb, signature: { name, date, reason }, text } of this.decisions) {
      for (const line of text.split("\n")) {
        const [key, ...path] = line.split("\t").reverse();
        const fields = [...path, ...key.split(" "), name, date, ...(reason ? [reason] : [])].map(escaped).join("\t");
        lines.add(`${verb}-${reason ? 1 : 2}\t${fields}\n`);
        if (verb === "objection") lines.delete(`withdrawn-1\t${fields}\n`);
      }
    }
    return [...lines].sort().join("");
  }
}
