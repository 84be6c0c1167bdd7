/* global byId, dataOf, make, counted, thisRun, linkTo, richText, viewIn, addressOf, keepInAddress, STATES */
"use strict";

/** @typedef {[code: string, severity: string, times: number, line: number, message: string]} Finding */
/** @typedef {[path: string, status: string, page: string, lines: number, changes: number, islands: number, change: string, findings: Finding[], pins: string, unapproved: number]} Row */
/**
 * @typedef {object} Head
 * @property {{version: string}} program
 * @property {string} direction
 * @property {string} profile_name
 * @property {string} profile
 * @property {number} decoded
 * @property {Record<string, number> } summary
 * @property {string} cross_check
 * @property {{question: string, members: number, waiting: {path: string, line: number}[], answers: {yaml: string, members: number, example: {path: string, line: number} | null}[]}[]} questions
 * @property {Record<string, string[]> | null} since_last_run
 * @property {{file: string, severity: string, line: number, message: string}[]} other_diagnostics
 * @property {Record<string, [cause: string, remedy: string, follows: boolean]>} codes
 * @property {[kind: string, text: string][]} objections
 * @property {[status: string, words: string, count: number][]} tiles
 * @property {boolean} has_approvals
 * @property {string[]} reviewers
 */

(() => {
  const PAGE_SIZE = 200;
  const SEVERITIES = ["note", "warning", "error"];
  const head = /** @type {Head} */ (dataOf("head-data"));
  const search = /** @type {HTMLInputElement} */ (byId("search"));
  const run = thisRun();
  const BOXES = /** @type {const} */ (["open", "look", "recent", "skipped"]);
  // A box is "1" or "0" once the user has touched it.
  const USUAL = { search: "", status: "", open: "", look: "", recent: "", skipped: "", order: "Findings", reversed: "", rows: String(PAGE_SIZE), show: "", line: "" };
  let view = USUAL;
  /** @type {(code: string, severity: string) => number} An error that only follows from another comes after those. */
  const urgencyOf = (code, severity) => SEVERITIES.indexOf(severity) + (head.codes[code][2] ? 0.5 : 1);

  const members = /** @type {Row[]} */ (dataOf("member-data")).map(
    ([path, status, page, lines, changes, islands, news, findings, pins, unapproved]) => ({
      path, status, page, lines, changes, islands, change: news, findings, pins, unapproved,
      urgency: Math.max(0, ...findings.map(([code, severity]) => urgencyOf(code, severity))),
      words: [path, status, pins, ...findings.map((finding) => finding[0])].join(" ").toLowerCase(),
    }));
  /** @typedef {typeof members[number]} Member */

  /** @type {{title: string, numeric?: boolean, compare: (a: Member, b: Member) => number}[]} */
  const columns = [
    { title: "Member", compare: (a, b) => Number(a.path > b.path) - Number(a.path < b.path) },
    { title: "Status", compare: (a, b) => a.status.localeCompare(b.status) },
    { title: "Lines", numeric: true, compare: (a, b) => b.lines - a.lines },
    { title: "Changes", numeric: true, compare: (a, b) => b.changes - a.changes },
    { title: "Islands", numeric: true, compare: (a, b) => b.islands - a.islands },
    { title: "To approve", numeric: true, compare: (a, b) => b.unapproved - a.unapproved },
    { title: "Findings", compare: (a, b) => b.urgency - a.urgency || b.changes - a.changes },
  ];

  /** @param {Partial<typeof USUAL>} parts */
  function change(parts) {
    view = { ...view, rows: USUAL.rows, ...parts };
    keepInAddress(addressOf(view, USUAL));
    showMembers();
  }

  /**
   * Lists just the members that a tile or a link has counted, or all again.
   * @param {"search" | "status"} part
   * @param {string} value
   */
  function select(part, value) {
    change({ ...USUAL, order: view.order, reversed: view.reversed, [part]: view[part] === value ? "" : value });
    search.scrollIntoView({ block: "center" });
  }

  /**
   * The list opens on what needs work. Those ticks go when the user looks for something.
   * @param {typeof BOXES[number]} box
   */
  function isTicked(box) {
    if (view[box] !== "" || view.search !== "" || view.status !== "") return view[box] === "1";
    const since = run.isUpload ? null : head.since_last_run;
    if (box === "open") return head.has_approvals && members.some((member) => member.unapproved > 0);
    return box === "recent" && !head.has_approvals && since !== null && since.new.length + since.changed.length > 0;
  }

  /**
   * @param {Member} member
   * @param {number} [line]
   * @returns {string} where it is shown best
   */
  function addressOfMember({ path, page, status }, line = 0) {
    if (page) return `members/${page}${line ? `#L${line}` : ""}`;
    return status in STATES ? `merges.html#${encodeURIComponent(path)}` : `changes.html#${new URLSearchParams({ in: path, approved: "1" })}`;
  }

  /** Other pages link to a file by the text of a message up to the end of its path, which may be that of a moved output. */
  function followAddress() {
    view = viewIn(location.hash, USUAL);
    if (view.show === "") return showMembers();
    /** @type {(path: string) => boolean} */
    const isMeant = (path) => [path, `${path}.conflict`].some((end) => view.show === end || view.show.endsWith(`/${end}`) || view.show.endsWith(` ${end}`));
    const output = run.outputs.find(({ file }) => file !== "" && isMeant(file.replace(/\.conflict$/, "")));
    const [member] = members.filter(({ path }) => (output ? path === output.path : isMeant(path))).sort((a, b) => b.path.length - a.path.length);
    if (!member) return change({ ...USUAL, search: view.show.split(/[ /]/).at(-1) });
    return location.replace(addressOfMember(output ? { ...member, page: "" } : member, Number(view.line)));
  }

  /**
   * @param {string} kind
   * @param {...(Node | string)} content
   */
  function addNotice(kind, ...content) {
    byId("notices").append(make("div", { className: `notice ${kind}` }, ...content));
  }

  function showTotals() {
    const { summary } = head;
    byId("about").append(`Run of ${run.date}, to ${head.direction} form under the profile ${head.profile_name}, by cobfree ${head.program.version}. `,
      ...["review.patch", "report.json", "report.sarif"].flatMap((name) => [make("a", { href: name }, name), " "]));
    byId("title").append(run.isUpload ? "What this upload changes on the host" : "Conversion report");
    byId("changed").hidden = run.isUpload;
    for (const [status, label, count] of head.tiles) {
      byId("statuses").append(make("button", { className: `tile ${count > 0 ? status : ""}`, type: "button", onclick: () => select("status", status) },
        make("strong", {}, count.toLocaleString("en")), label));
    }
    const shifted = members.filter((member) => member.status === "converted" && member.changes === 0).length;
    const changes = make("a", { href: "changes.html" }, "See all changes, by rule and by diagnostic");
    byId("shifted").append(make("strong", {}, `${counted(shifted, "member")} only moved ${head.direction === "free" ? "left" : "into columns"}`),
      `; ${counted(members.filter((member) => member.changes > 0).length, "other has", "others have")} ${counted(summary.changes, "change")}. `, changes, ".");
    byId("done").append([
      counted(summary.lines, "line"), counted(summary.literals_joined, "literal") + " joined",
      counted(summary.comment_entries, "comment-entry", "comment-entries"), counted(summary.ids_kept, "amendment ID") + " kept",
      ...(summary.ids_dropped > 0 ? [counted(summary.ids_dropped, "ID") + " dropped"] : []),
      counted(summary.numbers_dropped, "number") + " dropped", counted(summary.islands, "fixed island"),
    ].join(" · "));
    byId("profile").append(head.profile);
  }

  function showReview() {
    const { approved, unapproved } = head.summary;
    byId("review").classList.add(unapproved > 0 ? "warning" : "converted");
    byId("review").append(
      make("strong", {}, unapproved > 0 ? `${unapproved.toLocaleString("en")} of ${(approved + unapproved).toLocaleString("en")} changes, warnings and errors are not approved. `
        : "Nothing is left to approve. "),
      make("a", { href: "changes.html" }, "Review"), " · ", make("a", { href: "sheet.html" }, "Sheet to print"),
      ...(run.outputs.length > 0 ? [" · ", make("a", { href: "merges.html" }, "Conflicts and merges")] : []),
      ...head.reviewers.map((line) => make("div", {}, line)));
  }

  function showNotices() {
    if (head.cross_check) addNotice("note", head.cross_check);
    const since = run.isUpload ? null : head.since_last_run;
    byId("recent-label").hidden = !since;
    if (since) {
      addNotice("note", `Since the last run: ${since.new.length} new, ${since.changed.length} changed, ${since.gone.length} gone.`,
        ...(since.gone.length > 0 ? [make("details", {}, make("summary", {}, "Gone"), make("pre", {}, since.gone.join("\n")))] : []));
    }
    if (head.decoded > 0) {
      addNotice("note", `${counted(head.decoded, "member was", "members were")} transcoded, split from a deck or reached through a link, and cannot be patched as text: see `,
        make("a", { href: "decoded.diff" }, "decoded.diff"), " instead of review.patch.");
    }
    for (const other of head.other_diagnostics) {
      addNotice(other.severity, make("a", { href: `changes.html#${new URLSearchParams({ in: other.file, approved: "1" })}` },
        other.line ? `${other.file}:${other.line}` : other.file), ": ", ...richText(other.message));
    }
    for (const [kind, text] of head.objections) {
      byId("objections").append(make("div", { className: "notice error" }, text, " ", make("a", { href: `changes.html#${new URLSearchParams({ kind })}` }, "Review")));
    }
  }

  function showQuestions() {
    if (head.questions.length > 0) {
      byId("questions").append(make("p", {},
        (head.summary.assuming > 0 ? `${counted(head.summary.assuming, "member rests", "members rest")} on an assumption. ` : "") +
        "Put the line that is right into cobfree.yaml, under overrides if it holds for some folders only."));
    }
    for (const { question, waiting, answers } of head.questions) {
      byId("questions").append(make("div", { className: "notice warning" }, make("strong", {}, ...richText(question)),
        ...waiting.slice(0, 1).map(({ path, line }) => make("div", {},
          `${counted(waiting.length, "member waits", "members wait")} for the answer, such as `, linkTo(path, { line }))),
        ...answers.map(({ yaml, members: count, example }) => make("div", {}, make("code", {}, yaml), ...(example ? [" was taken in ",
          make("button", { className: "link", type: "button", onclick: () => select("search", yaml) }, counted(count, "member")),
          ", such as ", linkTo(example.path, { line: example.line })] : [])))));
    }
  }

  function showDecisions() {
    /** @type {Map<string, {severity: string, members: number}>} */
    const groups = new Map();
    /** @type {(what: string, severity: string) => void} */
    const count = (what, severity) => void groups.set(what, { severity, members: (groups.get(what)?.members ?? 0) + 1 });
    for (const member of members.filter(({ status }) => status !== "same")) {
      const error = member.findings.find((finding) => finding[1] === "error");
      for (const [code, severity] of error ? [error] : member.findings) if (severity !== "note") count(code, severity);
    }
    byId("decisions").hidden = groups.size === 0;
    byId("nothing").hidden = groups.size + head.questions.length + head.objections.length + head.other_diagnostics.length > 0;
    const sorted = [...groups].sort(([one, a], [other, b]) => urgencyOf(other, b.severity) - urgencyOf(one, a.severity) || b.members - a.members);
    for (const [what, group] of sorted) {
      const [cause, remedy] = head.codes[what];
      const places = `changes.html#${new URLSearchParams({ kind: `code ${what}`, approved: "1" })}`;
      byId("codes").append(make("tr", {},
        make("td", {}, make("button", { className: "link", type: "button", onclick: () => select("search", what) }, what)),
        make("td", {}, make("span", { className: `badge ${group.severity}` }, group.severity)),
        make("td", { className: "number" }, group.members.toLocaleString("en")),
        make("td", {}, ...richText(cause), " ", make("span", { className: "muted" }, ...richText(remedy)), " ", make("a", { href: places }, "All places"))));
    }
  }

  /**
   * @param {Member} member
   * @returns {HTMLElement}
   */
  function rowOf(member) {
    const { path, page } = member;
    const findings = member.findings.map(([code, severity, times, line, message]) => make("div", {},
      make("a", { className: `badge ${severity}`, title: message.replaceAll("`", ""), href: addressOfMember(member, line) }, times > 1 ? `${code} ×${times}` : code),
      " ", ...(severity === "error" || !page ? richText(message, (number, label) => linkTo(path, { page, line: number, label })) : [])));
    return make("tr", {},
      make("td", { className: "path", title: path }, make("a", { href: addressOfMember(member) }, make("bdi", { dir: "ltr" }, path))),
      make("td", {}, make("span", { className: `badge ${member.status}` }, member.status), head.since_last_run && !run.isUpload ? ` ${member.change}` : ""),
      ...[member.lines, member.changes, member.islands, member.unapproved].map((n) => make("td", { className: "number" }, n ? n.toLocaleString("en") : "")),
      make("td", { className: "findings" }, ...findings));
  }

  function showMembers() {
    const words = view.search.toLowerCase().split(/\s+/);
    const [open, look, recent, skipped] = BOXES.map((box) => (/** @type {HTMLInputElement} */ (byId(box)).checked = isTicked(box)));
    const shown = members.filter((member) => words.every((word) => member.words.includes(word)) &&
      (view.status === "" ? (member.status !== "same" && (member.status !== "skipped" || member.urgency > 0)) || skipped || view.search !== "" : member.status === view.status) &&
      (!open || member.unapproved > 0) && (!look || member.urgency > 0) && (!recent || member.change !== ""));
    const order = columns.find((column) => column.title === view.order) ?? columns[0];
    shown.sort((a, b) => (view.reversed ? -1 : 1) * order.compare(a, b));
    const rows = document.createDocumentFragment();
    for (const member of shown.slice(0, Number(view.rows))) rows.append(rowOf(member));
    byId("members").replaceChildren(rows);
    search.value = view.search;
    byId("count").replaceChildren(`${shown.length.toLocaleString("en")} of ${counted(members.length, "file")} `, ...(view.status === "" ? []
      : [make("button", { className: "link", type: "button", onclick: () => select("status", "") }, `only ${view.status} ✕`)]));
    byId("more").hidden = shown.length <= Number(view.rows);
    byId("columns").replaceChildren(...columns.map((column) => make("th", { className: column.numeric ? "number" : "" },
      make("button", { className: "link", type: "button", onclick: () => change({ order: column.title, reversed: column === order && !view.reversed ? "1" : "" }) },
        column.title + (column !== order ? "" : view.reversed ? " ▴" : " ▾")))));
  }

  showTotals();
  showReview();
  showNotices();
  showQuestions();
  showDecisions();
  followAddress();
  search.addEventListener("input", () => change({ search: search.value }));
  for (const box of BOXES) byId(box).addEventListener("input", () => change({ [box]: isTicked(box) ? "0" : "1" }));
  byId("more").addEventListener("click", () => change({ rows: String(5 * Number(view.rows)) }));
  window.addEventListener("beforeprint", () => change({ rows: String(members.length) }));
  window.addEventListener("hashchange", followAddress);
  // The browser may have put back what the boxes held.
  window.addEventListener("pageshow", showMembers);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || document.activeElement === search) return;
    event.preventDefault();
    search.focus();
  });
})();
