/* global byId, dataOf, make, counted, scriptData, thisRun, richText, viewIn, addressOf, keepInAddress, cardOf, objectionsAmong, ReviewModel, DecisionStore */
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
    edit: "These lines will change on the host.",
  };
  /** @type {View} */
  const USUAL = { kind: "", in: "", search: "", approved: "", at: "" };
  const [search, folder, name, showsApproved, reason] =
    ["search", "folder", "name", "approved", "reason"].map((id) => /** @type {HTMLInputElement} */ (byId(id)));
  const dialog = /** @type {HTMLDialogElement} */ (byId("dialog"));
  const model = new ReviewModel(/** @type {Member[]} */ (dataOf("member-data")), /** @type {Given} */ (scriptData("cobfreeApproved")));
  const store = new DecisionStore(thisRun().portfolio, catchUp);
  /** @type {Set<Entry>} Those that list all their places. */
  const opened = new Set();
  let view = USUAL;
  /** @type {Entry[]} Those of the view. One that is approved stays until the view changes. */
  let entries = [];
  let [first, current, drawn, changes] = [0, 0, PAGE_SIZE, 0];

  /** @type {(count: number) => string} */
  const number = (count) => count.toLocaleString("en");
  /** @type {(items: Item[]) => string} */
  const extentOf = (items) => `${counted(items.length, "item")} in ${counted(new Set(items.map((item) => item.member[0])).size, "member")}`;
  const itemsOfRule = () => model.kinds.get(view.kind)?.items.filter(model.within(view.in)) ?? [];
  const wholeRule = () => `the whole rule ${model.kinds.get(view.kind)?.name}${view.in ? ` in ${view.in}` : ""}`;

  function showProgress() {
    const kinds = [...model.progress(view)].filter(([, own]) => own.listed > 0);
    const [total, given, left, objected] = /** @type {const} */ (["total", "given", "left", "objected"]).map((what) => kinds.reduce((sum, [, own]) => sum + own[what], 0));
    byId("left").textContent = (left > 0 ? `${number(left)} of ${number(total)} left` : total === 0 ? "Nothing needs approving"
      : given === total ? `All ${number(total)} approved` : "Nothing left to decide") + (objected ? `, ${number(objected)} with an objection` : "");
    Object.assign(byId("progress"), { max: Math.max(total, 1), value: total - left });
    byId("known").textContent = `The run knew approvals for ${number(given)} of ${number(total)}.`;
    const isSaved = model.decisions.every((decision) => decision.saved);
    byId("saved").textContent = model.decisions.length === 0 ? "" : `Only in this browser: ${counted(model.decisions.length, "decision")}, ` +
      (isSaved ? "saved. Give the file to the next run." : `not saved as a file yet.${store.database ? "" : " A reload loses them."}`);
    byId("saved").className = isSaved ? "muted" : "notice warning";
    let heading = "";
    byId("kinds").replaceChildren(...kinds.flatMap(([key, own]) => {
      const kind = model.kinds.get(key);
      const wanted = kind?.severity ? `${kind.severity}s` : "changes, by rule";
      const href = addressOf({ ...view, kind: key, at: "" }, USUAL);
      const link = make("a", { href, className: key === view.kind ? "current" : "" }, kind?.name ?? "",
        make("span", { className: "muted" }, own.total === 0 ? "" : own.left > 0 ? number(own.left) : own.objected > 0 ? "!" : "✓"));
      return wanted === heading ? [link] : [make("h2", {}, heading = wanted), link];
    }));
    byId("title").textContent = model.kinds.get(view.kind)?.name ?? (kinds.length > 0 ? "Nothing is left to decide."
      : view.in !== "" ? "No member with changes has such a path." : "No member has changed by more than a shift.");
  }

  function showHeading() {
    const kind = model.kinds.get(view.kind);
    const items = itemsOfRule();
    byId("meaning").replaceChildren(...richText(!kind ? "" : ReviewModel.FOLLOWING.has(kind.name) ? "These only follow from other members that stay as they are."
      : kind.severity ? `\`cobfree explain ${kind.name}\` gives the cause and the remedy.` : MEANINGS[kind.name]));
    byId("count").textContent = kind ? `${counted(entries.reduce((sum, entry) => sum + entry.items.length, 0), "place")}, ${counted(entries.length, "entry", "entries")}` : "";
    byId("whole").hidden = !kind || kind.severity === "note" || view.search !== "";
    byId("all").hidden = !items.some(ReviewModel.isUndecided);
    byId("standing").hidden = kind?.severity !== "" || view.in !== "";
    byId("objections").replaceChildren(...objectionsAmong(items, withdraw));
  }

  /** Only a page of entries is drawn. */
  function draw() {
    byId("groups").replaceChildren(...entries.slice(first, first + drawn).map((entry, at) => {
      const showAll = opened.has(entry) ? null : () => { opened.add(entry); draw(); };
      const card = cardOf(entry, { approve, object, withdraw, showAll });
      card.classList.toggle("current", first + at === current);
      card.addEventListener("click", () => { current = first + at; }, true);
      return card;
    }));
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
    if (index < first || index >= first + drawn) [first, drawn] = [index - index % PAGE_SIZE, PAGE_SIZE];
    draw();
    document.querySelector(".group.current")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {Partial<View>} parts */
  function show(parts) {
    view = { ...view, at: "", ...parts };
    // A filter must not lead to an empty list while another rule has something for it.
    if (model.entries({ ...view, search: "", approved: parts.kind ? "1" : view.approved }).length === 0) view.kind = model.nextKind(view);
    entries = model.entries(view);
    if (entries.length === 0 && view.approved === "" && view.search === "" && (view.kind || (view.in && parts.in))) return show({ approved: "1" });
    [folder.value, search.value, showsApproved.checked, first, drawn] = [view.in, view.search, view.approved !== "", 0, PAGE_SIZE];
    return goTo(Math.max(entries.findIndex((entry) => entry.id === view.at), 0));
  }

  const showNextKind = () => show({ kind: model.nextKind(view) });

  /** Takes in what other tabs have decided, and forgets what the run has. */
  async function catchUp() {
    const before = changes;
    const stored = await store.load();
    if (changes !== before) return catchUp();
    if (!stored) return undefined;
    const pending = stored.map((decision) => ({ ...decision, about: model.pendingOf(decision) }));
    store.write(pending.filter((decision, at) => decision.about.length < stored[at].about.length));
    model.replay(pending.filter((decision) => decision.about.length > 0));
    return document.body.classList.contains("ready") ? draw() : undefined;
  }

  /** @returns {string[]} the local year, month, day, hour, minute and second */
  function clock() {
    const now = new Date();
    return [now.getFullYear(), now.getMonth() + 1, now.getDate(), now.getHours(), now.getMinutes(), now.getSeconds()].map((part) => String(part).padStart(2, "0"));
  }

  /** @returns {Signature | null} */
  function signature() {
    name.setCustomValidity(name.value.trim() === "" ? "Type your name first" : "");
    return name.reportValidity() ? { name: name.value.trim(), date: clock().slice(0, 3).join("-"), reason: "" } : null;
  }

  /**
   * After an approval, it moves on if nothing is left of the current entry.
   * @param {Decision["verb"]} verb
   * @param {Signature | null} by
   * @param {string[]} about
   */
  function decide(verb, by, about) {
    if (!by || about.length === 0) return;
    const decision = { time: Math.max(Date.now(), (model.decisions.at(-1)?.time ?? 0) + 1), run: thisRun().run, saved: false, verb, by, about };
    changes++;
    model.make(decision);
    store.write([decision]);
    byId("said").textContent = by.reason ? "" : `Approved ${extentOf(model.itemsOf(decision))}.`;
    /** @type {(entry: Entry | undefined) => boolean | undefined} */
    const isOpen = (entry) => entry?.items.some(ReviewModel.isUndecided);
    const next = entries.findIndex((entry, at) => at > current && isOpen(entry));
    if (by.reason || isOpen(entries[current]) || (next < 0 && (view.search || entries.some(isOpen)))) draw();
    else if (next >= 0) goTo(next);
    else showNextKind();
  }

  /**
   * Says what is about to happen, and does it if the reviewer agrees.
   * @param {string} question
   * @param {Decision["verb"]} verb
   * @param {string[]} about
   */
  function ask(question, verb, about) {
    const by = about.length > 0 && signature();
    if (!by) return;
    byId("question").textContent = question;
    byId("reason-label").hidden = reason.disabled = verb !== "objection";
    byId("confirm").textContent = reason.disabled ? "Approve" : "Object";
    reason.value = "";
    byId("form").onsubmit = () => decide(verb, { ...by, reason: reason.value.trim() }, about);
    dialog.showModal();
    (reason.disabled ? byId("confirm") : reason).focus();
  }

  /** @param {Item[]} items */
  function approve(items) { decide("approved", signature(), items.filter(ReviewModel.isUndecided).map((item) => item.id)); }

  /** @param {Item[]} items */
  function object(items) {
    ask(`Object to ${extentOf(items)}? An objection outweighs any approval.`, "objection", items.filter((item) => item.row[2]).map((item) => item.id));
  }

  function approveRule() {
    const items = view.search ? [] : itemsOfRule().filter(ReviewModel.isUndecided);
    ask(`Approve ${wholeRule()}? That is ${extentOf(items)}, also those whose text is not on this page.`, "approved", items.map((item) => item.id));
  }

  /** @type {Actions["withdraw"]} */
  function withdraw(by, lines) {
    if (signature()?.name === by.name) decide("withdrawn", by, lines);
    else byId("said").textContent = `Only ${by.name} can withdraw this objection.`;
  }

  function undo() {
    const last = model.decisions.at(-1);
    byId("said").textContent = !last ? "Nothing to undo." : last.saved ? "Nothing to undo: a saved file has your last decision. Object, or delete that file."
      : "Nothing to undo: your last decision was made in the report of an earlier run.";
    if (!last || last.saved || last.run !== thisRun().run) return;
    changes++;
    model.replay(model.decisions.slice(0, -1));
    store.write([{ ...last, about: [] }]);
    const items = model.itemsOf(last);
    byId("said").textContent = `Took back the decision on ${extentOf(items)}.`;
    const find = () => entries.findIndex((entry) => entry.items.includes(items[0]));
    if (items.length > 0 && find() < 0) show({ kind: items[0].row[0] });
    goTo(Math.max(find(), 0));
  }

  /** Each file has a name of its own, so that none takes the place of an earlier one. */
  async function save() {
    await catchUp();
    if (model.decisions.length === 0) return byId("said").replaceChildren("This browser has no decision that the run lacks.");
    const who = name.value.trim().replace(/[^\p{L}\p{N}]+/gu, "-").toLowerCase();
    const download = `approvals-${who}-${clock().join("")}-${Math.random().toString(36).slice(2, 6)}.txt`;
    make("a", { href: URL.createObjectURL(new Blob([model.text()], { type: "text/plain" })), download }).click();
    for (const decision of model.decisions) decision.saved = true;
    changes++;
    store.write(model.decisions);
    return draw();
  }

  /** @type {(step: number) => void} */
  const move = (step) => (current + step >= entries.length ? showNextKind() : goTo(Math.max(current + step, 0)));
  /** @type {Record<string, () => unknown>} */
  const keys = { a: approveCurrent, r: approveRule, o: () => object(entries[current]?.items ?? []),
    n: () => move(1), j: () => move(1), p: () => move(-1), k: () => move(-1), z: undo, s: save };
  /** @type {Record<string, () => unknown>} */
  const buttons = { all: approveRule, against: () => object(itemsOfRule()), undo, save, cancel: () => dialog.close(),
    standing: () => ask(`Approve ${wholeRule()} for good? That covers ${extentOf(itemsOfRule())} now, and all that later runs bring, unseen.`, "standing", [view.kind]),
    earlier: () => goTo(first - 1), more: () => { drawn *= 3; draw(); } };

  /** An entry that has been scrolled out of sight is only brought back. */
  function approveCurrent() {
    const box = document.querySelector(".group.current")?.getBoundingClientRect();
    if (box && box.top < innerHeight && box.bottom > byId("heading").getBoundingClientRect().bottom) approve(entries[current].items);
    else goTo(current);
  }

  function start() {
    name.value ||= model.decisions.filter((one) => one.verb !== "withdrawn").at(-1)?.by.name ?? "";
    show(viewIn(location.hash, USUAL));
    window.addEventListener("hashchange", () => show(viewIn(location.hash, USUAL)));
    window.addEventListener("focus", () => store.load().then((stored) => {
      if (stored && stored.map((one) => one.time).join() !== model.decisions.map((one) => one.time).join()) catchUp();
    }));
    search.addEventListener("input", () => show({ search: search.value }));
    folder.addEventListener("input", () => show({ in: folder.value }));
    showsApproved.addEventListener("input", () => show({ approved: showsApproved.checked ? "1" : "" }));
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
