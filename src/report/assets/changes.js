/* global byId, dataOf, make, counted, scriptData, richText, viewIn, addressOf, keepInAddress, cardOf, undecidedIn, ReviewModel, DecisionStore */
"use strict";

(() => {
  const PAGE_SIZE = 30;
  /** @type {Record<string, string>} */
  const MEANINGS = {
    "source-directive": "A directive that names the reference format was changed or removed.",
    "literal-joined": "A literal that was continued over several lines is now on one.",
    "literal-in-pieces": "A literal that does not fit one line is written in pieces.",
    "word-joined": "A word or statement that was continued with a hyphen is now on one line.",
    "line-broken": "A line that does not fit was broken.",
    "line-moved": "Text was moved to columns where the compiler reads it as before.",
    "lines-joined": "A statement or entry that only the margin had broken is now on one line.",
    "comment-entry": "The free text after AUTHOR and its like is now a comment.",
    "comment-moved": "A comment was moved to a line where it is safe.",
    "past-margin": "Text outside the margins, which the compiler never saw, is kept as a comment.",
    "page-eject": "A page eject is now a comment or a directive.",
    listing: "A statement for the listing, or a line for another host, is now a marked comment.",
    debugging: "A debugging line is written in the style that the profile chooses.",
    "amendment-id": "An amendment ID is kept in a mark.",
    "library-include": "An include of Librarian or Panvalet.",
    island: "These lines stay in fixed form between two directives, mostly for a copybook that was not converted.",
  };
  /** @type {View} */
  const USUAL = { kind: "", in: "", search: "", approved: "", unfolded: "", at: "" };
  const [search, folder, name, showsApproved, reason] =
    ["search", "folder", "name", "approved", "reason"].map((id) => /** @type {HTMLInputElement} */ (byId(id)));
  const dialog = /** @type {HTMLDialogElement} */ (byId("dialog"));
  const run = /** @type {Run} */ (scriptData("cobfreeRun"));
  const model = new ReviewModel(/** @type {Member[]} */ (dataOf("member-data")), /** @type {Given} */ (scriptData("cobfreeApproved")), run.run);
  const store = new DecisionStore(run.portfolio, catchUp);
  /** @type {Actions["opened"]} */
  const opened = new Set();
  let view = USUAL;
  /** @type {Entry[]} Those of the view. One that is approved stays until the view changes. */
  let entries = [];
  let current = 0;
  let drawn = PAGE_SIZE;
  let changes = 0;

  /** @type {(count: number) => string} */
  const number = (count) => count.toLocaleString("en");
  /** @type {(atoms: Atom[]) => string} */
  const extentOf = (atoms) => `${counted(atoms.length, "item")} in ${counted(new Set(atoms.map((atom) => atom.path)).size, "member")}`;
  const undecidedOfList = () => undecidedIn(entries.flatMap((entry) => entry.places));
  /** @type {(kind: string) => string} */
  const nameOf = (kind) => model.kinds.get(kind)?.name ?? "";

  function showProgress() {
    const { members, total, left, objected, kinds } = model.progress(view);
    byId("left").textContent = view.in !== "" && members === 0 ? "No member with changes matches"
      : (left > 0 ? `${number(left)} of ${number(total)} left` : total === 0 ? "Nothing needs approving" : `All ${number(total)} ${objected ? "decided" : "approved"}`) +
        (objected ? `, ${number(objected)} with an objection` : "");
    Object.assign(byId("progress"), { max: Math.max(total, 1), value: total - left });
    const isSaved = store.isSaved(model.decisions);
    byId("saved").textContent = model.decisions.length === 0 && isSaved ? ""
      : `${counted(model.decisions.length, "decision")}, ${isSaved ? "saved" : "not saved as a file yet"}.${store.database ? "" : " This browser does not keep them over a reload."}`;
    byId("saved").className = isSaved ? "muted" : "notice warning";
    let heading = "";
    byId("kinds").replaceChildren(...[...kinds].flatMap(([key, own]) => {
      const severity = model.kinds.get(key)?.severity;
      const wanted = severity ? `${severity}s` : "changes, by rule";
      const link = make("a", { href: addressOf({ ...view, kind: key, unfolded: "", at: "" }, USUAL), className: key === view.kind ? "current" : "" }, nameOf(key),
        make("span", { className: "muted" }, severity === "note" ? "" : own.left > 0 ? number(own.left) : own.objected > 0 ? "!" : "✓"));
      return wanted === heading ? [link] : [make("h2", {}, heading = wanted), link];
    }));
  }

  function showHeading() {
    const kind = model.kinds.get(view.kind);
    const open = undecidedOfList().length;
    const matches = view.in === "" || model.membersIn(view.in).size > 0;
    byId("title").textContent = kind?.name ?? (!matches ? "No member with changes has such a path."
      : model.kinds.size === 0 ? "No member has changed by more than a shift." : "Nothing is left to approve.");
    byId("meaning").replaceChildren(...richText(!kind ? store.isSaved(model.decisions) ? "" : "Save your decisions, and give the file to the next run with `--approvals`."
      : ReviewModel.FOLLOWING.has(kind.name) ? "These only follow from other members that stay as they are."
        : kind.severity ? `\`cobfree explain ${kind.name}\` gives the cause and the remedy.` : MEANINGS[kind.name]));
    const places = entries.reduce((sum, entry) => entry.places.reduce((more, place) => more + place.item[4], sum), 0);
    byId("count").textContent = kind ? `${counted(places, "place")}, ${counted(entries.length, "entry", "entries")}` : "";
    byId("all").hidden = open === 0;
    byId("all").firstChild?.replaceWith(`Approve all ${number(open)} in this list… `);
    byId("standing").hidden = !kind || kind.severity !== "" || view.in !== "" || view.search !== "";
  }

  /** Only a page of entries is drawn, around the current one. */
  function draw() {
    const first = current - current % PAGE_SIZE;
    byId("groups").replaceChildren(...entries.slice(first, first + drawn).map((entry, at) => cardOf(entry, first + at === current, {
      approveEntry: () => approveEntry(first + at), approve, approveMember, object, withdraw, unfold, opened, redraw: draw })));
    byId("earlier").hidden = first === 0;
    byId("more").hidden = entries.length <= first + drawn;
    view = { ...view, at: current === 0 ? "" : entries[current].id };
    keepInAddress(addressOf(view, USUAL));
    showHeading();
    showProgress();
  }

  /** @param {number} index */
  function goTo(index) {
    current = index;
    draw();
    document.querySelector(".group.current")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {Partial<View>} parts */
  function show(parts) {
    view = { ...view, at: "", ...parts };
    if (!model.kinds.has(view.kind)) view.kind = model.nextKind(view);
    entries = model.entries(view);
    [folder.value, search.value, showsApproved.checked, drawn] = [view.in, view.search, view.approved !== "", PAGE_SIZE];
    goTo(Math.max(entries.findIndex((entry) => entry.id === view.at), 0));
  }

  const showNextKind = () => show({ kind: model.nextKind(view), unfolded: "" });

  function followAddress() {
    // These are the addresses of release 1.2.0.
    const [, sort, title] = /^#(rule|code|in)-(.*)$/s.exec(location.hash) ?? [];
    show(sort === "in" ? { ...USUAL, in: decodeURIComponent(title) } : sort ? { ...USUAL, kind: `${sort} ${title}` } : viewIn(location.hash, USUAL));
  }

  /** Takes in what other tabs have decided. */
  async function catchUp() {
    const before = changes;
    const decisions = await store.load();
    if (changes !== before) return catchUp();
    if (decisions) model.replay(decisions);
    if (document.body.classList.contains("ready")) draw();
  }

  /** @returns {Signature | null} */
  function signature() {
    name.setCustomValidity(name.value.trim() === "" ? "Type your name first" : "");
    const now = new Date();
    const date = [now.getFullYear(), now.getMonth() + 1, now.getDate()].map((part) => String(part).padStart(2, "0")).join("-");
    return name.reportValidity() ? { name: name.value.trim(), date, reason: "" } : null;
  }

  /**
   * Moves on if that leaves nothing of the current entry.
   * @param {Decision["verb"]} verb
   * @param {Signature | null} by
   * @param {Atom[]} atoms
   */
  function decide(verb, by, atoms) {
    if (!by || atoms.length === 0) return;
    changes++;
    store.add(model.decide(verb, by, atoms));
    byId("said").textContent = verb === "approved" || verb === "standing" ? `Approved ${extentOf(atoms)}.` : "";
    if (by.reason) return draw();
    /** @type {(entry: Entry) => boolean} */
    const isOpen = (entry) => entry.places.some((place) => place.atoms.some(ReviewModel.isUndecided));
    const next = entries.findIndex((entry, at) => at >= current && isOpen(entry));
    const index = next >= 0 ? next : entries.findIndex(isOpen);
    return index >= 0 ? goTo(index) : view.search ? draw() : showNextKind();
  }

  /**
   * Says what is about to happen, and does it if the reviewer agrees.
   * @param {string} question
   * @param {(by: Signature) => void} action
   * @param {boolean} [needsReason]
   */
  function ask(question, action, needsReason = false) {
    const by = signature();
    if (!by) return;
    byId("question").textContent = question;
    byId("reason-label").hidden = reason.disabled = !needsReason;
    byId("confirm").textContent = needsReason ? "Object" : "Approve";
    reason.value = "";
    byId("form").onsubmit = () => action({ ...by, reason: reason.value.trim() });
    dialog.showModal();
    (needsReason ? reason : byId("confirm")).focus();
  }

  /** @param {Atom[]} atoms */
  function approve(atoms) { decide("approved", signature(), atoms); }

  /** @param {number} index */
  function approveEntry(index) {
    if (entries[index]) approve(undecidedIn(entries[current = index].places));
  }

  function approveList() {
    const atoms = undecidedOfList();
    if (atoms.length === 0) return;
    ask(`Approve ${extentOf(atoms)}? That is all of ${nameOf(view.kind)} that this list holds, on screen or not.`, (by) => decide("approved", by, atoms));
  }

  /** @param {string} path */
  function approveMember(path) {
    const atoms = [...model.atoms.get(path)?.values() ?? []].filter(ReviewModel.isUndecided);
    const parts = [...new Set(atoms.map((atom) => atom.kind))].map((kind) => {
      const count = atoms.filter((atom) => atom.kind === kind).length;
      return `${counted(count, model.kinds.get(kind)?.severity || "change")} of ${nameOf(kind)}`;
    });
    ask(`Approve all ${counted(atoms.length, "item")} of ${path}? They are ${parts.join(", ")}.`, (by) => decide("approved", by, atoms));
  }

  function approveRule() {
    const atoms = model.kinds.get(view.kind)?.atoms ?? [];
    ask(`Approve the rule ${nameOf(view.kind)} for good? That covers ${extentOf(atoms)} now, and all that later runs bring, unseen.`,
      (by) => decide("standing", by, atoms));
  }

  /** @param {Atom[]} atoms */
  function object(atoms) {
    if (atoms.length > 0) ask(`Object to ${extentOf(atoms)}? An objection outweighs any approval.`, (by) => decide("objection", by, atoms), true);
  }

  /**
   * @param {Atom[]} atoms
   * @param {Signature} objection
   */
  function withdraw(atoms, objection) {
    if (signature()?.name === objection.name) decide("withdrawn", objection, atoms);
    else byId("said").textContent = `Only ${objection.name} can withdraw this objection.`;
  }

  function unfold() { show({ unfolded: view.unfolded ? "" : "1" }); }

  function undo() {
    const undone = model.undo();
    const atoms = (undone && model.named.get(undone.key)) ?? [];
    byId("said").textContent = undone ? `Took back the decision on ${extentOf(atoms)}.`
      : model.decisions.length > 0 ? "Nothing to undo: your other decisions were made in the report of an earlier run." : "Nothing to undo.";
    if (!undone) return;
    changes++;
    store.remove(undone);
    const find = () => entries.findIndex((entry) => entry.places.some((place) => place.atoms.includes(atoms[0])));
    if (atoms.length > 0 && (atoms[0].kind !== view.kind || find() < 0)) show({ kind: atoms[0].kind });
    goTo(Math.max(find(), 0));
  }

  /** @param {number} step */
  function move(step) {
    if (current + step >= entries.length) showNextKind();
    else goTo(Math.max(current + step, 0));
  }

  async function save() {
    await catchUp();
    if (model.decisions.length === 0 && store.isSaved([])) {
      byId("said").textContent = "There is no decision to save yet.";
      return;
    }
    const href = URL.createObjectURL(new Blob([model.text()], { type: "text/plain" }));
    make("a", { href, download: `approvals-${name.value.trim().replace(/[^\p{L}\p{N}]+/gu, "-").toLowerCase()}.txt` }).click();
    store.markSaved(model.decisions);
    draw();
  }

  /** @type {Record<string, () => unknown>} */
  const keys = { a: () => approveEntry(current), r: approveList, o: () => object(entries[current]?.places.flatMap((place) => place.atoms) ?? []),
    n: () => move(1), j: () => move(1), p: () => move(-1), k: () => move(-1), e: unfold, z: undo, s: save };
  /** @type {Record<string, () => unknown>} */
  const buttons = { all: approveList, standing: approveRule, undo, save, cancel: () => dialog.close(),
    earlier: () => goTo(current - current % PAGE_SIZE - 1), more: () => { drawn *= 3; draw(); } };

  function start() {
    name.value ||= model.decisions.filter((one) => one.verb !== "withdrawn").at(-1)?.signature.name ?? "";
    byId("postponed").hidden = model.given.postponed === 0;
    followAddress();
    window.addEventListener("hashchange", followAddress);
    window.addEventListener("focus", () => store.load().then((stored) => {
      if (stored && stored.map((one) => one.key).join() !== model.decisions.map((one) => one.key).join()) catchUp();
    }));
    for (const input of [search, folder, showsApproved]) {
      input.addEventListener("input", () => show({ search: search.value, in: folder.value, approved: showsApproved.checked ? "1" : "" }));
    }
    for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
    // The second click of a double click would fall on whatever the first has brought under the pointer.
    document.addEventListener("click", (event) => {
      if (event.detail < 2 || !(event.target instanceof Element && event.target.closest("button"))) return;
      event.stopPropagation();
      event.preventDefault();
    }, true);
    document.addEventListener("keydown", (event) => {
      const typing = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
      if (dialog.open) return;
      if (typing && event.key === "Enter") /** @type {HTMLElement} */ (event.target).blur();
      if (typing || event.ctrlKey || event.metaKey || event.altKey || event.repeat || !Object.hasOwn(keys, event.key)) return;
      event.preventDefault();
      keys[event.key]();
    });
    document.body.classList.add("ready");
  }

  store.open().then(catchUp).then(start, start);
})();
