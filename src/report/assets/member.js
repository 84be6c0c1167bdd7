/* global byId, dataOf, make, counted, scriptData, thisRun, richText, outputOf, STATES */
"use strict";

/** @typedef {[firstLine: number, sequence: number, indicator: number, margin: number]} Layout */
/** @typedef {[beforeBegin: number, beforeEnd: number, afterBegin: number, afterEnd: number, rule: string, fingerprint: string]} Edit */
/** @typedef {{code: string, severity: string, line: number, message: string, remedy: string, fingerprint: string}} Diagnostic */
/** @typedef {{format: string, right_margin: number, tab_width: number, encoding: string, columns: string, reason: string | null}} Reading */
/** @typedef {{status: string, decoded: boolean, reading: Reading | null, assumptions: {key: string, value: string, line: number}[], before: Layout[], after: Layout[], diagnostics: Diagnostic[]}} Facts */
/** @typedef {{left: number, right: number, rule: string, key?: string}} Pair Lines from 0; -1 where a side has none. The first of a change has its key. */

(() => {
  const CONTEXT = 2;
  const facts = /** @type {Facts} */ (dataOf("facts"));
  const edits = /** @type {Edit[]} */ (dataOf("edits"));
  const isUpload = facts.status === "to-send";
  const converted = facts.status === "converted" || isUpload;
  const [before, after] = ["before", "after"].map((id) => {
    const text = byId(id).textContent ?? "";
    return text === "" ? [] : text.replace(/\n$/, "").split("\n");
  });

  const path = document.querySelector("h1")?.textContent ?? "";
  const given = /** @type {Given} */ (scriptData("cobfreeApproved"));
  const output = thisRun().outputs.find((one) => one.path === path);
  const [approvals, objections] = [given.approvals, given.objections].map((said) => said.filter((one) => one[0] === path).flatMap((one) => one[1]));
  const approvalOf = new Map(approvals.map(([key, signature]) => [key, signature]));
  /** @type {(key: string) => Signature[]} */
  const objectionsTo = (key) => objections.filter((one) => one[0] === key).map((one) => given.signatures[one[1]]);
  /** @type {(one: Diagnostic) => string} */
  const keyOf = (one) => (one.fingerprint ? `code ${one.code} ${one.fingerprint}` : "");
  /** @type {(line: number, label: string) => Node} */
  const linkToLine = (line, label) => make("a", { href: `#L${line}` }, label);

  /**
   * @param {string} [key] of an item; empty for what needs no approval
   * @returns {HTMLElement[]}
   */
  function badgesOf(key) {
    if (!key) return [];
    if (objectionsTo(key).length > 0) return [make("span", { className: "badge error" }, "objection")];
    const signature = given.signatures[approvalOf.get(key) ?? -1];
    return [signature ? make("span", { className: "badge converted", title: `by ${signature.name} on ${signature.date}` }, "approved")
      : make("span", { className: "badge warning" }, "to approve")];
  }

  /** @type {(key?: string) => HTMLElement[]} */
  const reasonsOf = (key) => objectionsTo(key ?? "").map(({ name, date, reason }) =>
    make("div", { className: "notice error objection" }, `${name} objected on ${date}: ${reason}`));

  /** @type {Map<number, Diagnostic[]>} */
  const diagnosticsAt = new Map();
  for (const one of facts.diagnostics) diagnosticsAt.set(one.line - 1, [...(diagnosticsAt.get(one.line - 1) ?? []), one]);

  /** @returns {Pair[]} */
  function pairLines() {
    /** @type {Pair[]} */
    const result = [];
    let left = 0;
    let right = 0;
    /** @param {number} end */
    const shiftUpTo = (end) => {
      while (left < end) result.push({ left: left++, right: converted ? right++ : -1, rule: "" });
    };
    for (const [begin, leftEnd, rightBegin, rightEnd, rule, fingerprint] of edits) {
      shiftUpTo(begin);
      const first = result.length;
      while (left < leftEnd || right < rightEnd) {
        // A directive that opens an island or a conditional block has no line beside it.
        const waits = right === rightBegin && rightEnd - right > leftEnd - left && /^\s*(>>(SOURCE|IF)|\$SET)/.test(after[right]);
        result.push({ left: left < leftEnd && !waits ? left++ : -1, right: right < rightEnd ? right++ : -1, rule });
      }
      if (result[first]) result[first].key = fingerprint && `rule ${rule} ${fingerprint}`;
    }
    shiftUpTo(before.length);
    return result;
  }

  const pairs = pairLines();
  /** @type {Set<string>} */
  const foldedRules = new Set(["header"]);
  /** @type {Set<number>} */
  const opened = new Set();
  let allOpen = false;
  /** @type {string} The ID of a line number in the row that is marked. */
  let place = "";

  /**
   * @param {string[]} lines
   * @param {Layout[]} layouts
   * @param {number} index
   * @param {string} side
   * @returns {HTMLElement[]} the line number and the text
   */
  function cellsOf(lines, layouts, index, side) {
    if (index < 0) return [make("span", { className: "line-number" }), make("code", { className: "absent" })];
    const id = `${side}${index + 1}`;
    const [, sequence, indicator, margin] = layouts.filter((run) => run[0] <= index).pop() ?? [0, 0, 0, 0];
    const characters = [...lines[index].trimEnd().padEnd(sequence + indicator)];
    const end = margin || characters.length;
    /** @type {[string, number, number][]} */
    const areas = [["sequence", 0, sequence], ["indicator", sequence, sequence + indicator], ["", sequence + indicator, end],
      ["sequence", end, characters.length]];
    return [make("a", { className: "line-number", id, href: `#${id}` }, String(index + 1)),
      make("code", {}, ...areas.filter(([, from, to]) => from < to)
        .map(([className, from, to]) => make("span", { className }, characters.slice(from, to).join(""))))];
  }

  /**
   * @param {Diagnostic} one
   * @returns {HTMLElement}
   */
  function noticeOf(one) {
    return make("div", { className: `notice stop ${one.severity}` }, make("span", { className: `badge ${one.severity}` }, one.code),
      " ", ...richText(one.message, linkToLine), ". ", make("span", { className: "muted" }, ...richText(one.remedy)), " ",
      ...badgesOf(keyOf(one)), ...reasonsOf(keyOf(one)));
  }

  /**
   * @param {number} index
   * @returns {HTMLElement[]}
   */
  function rowsOf(index) {
    const { left, right, rule, key } = pairs[index];
    const starts = key !== undefined;
    const isSame = !converted || (!rule && before[left]?.trimEnd() === after[right]?.trimEnd());
    const row = make("div", { className: `row ${rule ? "changed" : isSame ? "same" : ""} ${starts && !foldedRules.has(rule) ? "stop" : ""}` },
      ...cellsOf(before, facts.before, left, "L"), ...(converted ? cellsOf(after, facts.after, right, "R") : []),
      make("span", { className: "about" }, make("span", { className: "rule" }, starts ? rule.replaceAll("-", " ") : ""), " ", ...badgesOf(key)));
    return [row, ...reasonsOf(key), ...(left < 0 ? [] : diagnosticsAt.get(left) ?? []).map(noticeOf)];
  }

  /**
   * @param {number} first
   * @param {number} end
   * @returns {HTMLElement}
   */
  function foldOf(first, end) {
    const shifted = converted && !isUpload && pairs.slice(first, end).every((pair) => pair.rule === "");
    const button = make("button", { className: "fold", type: "button" }, `⋯ ${counted(end - first, "line")}${shifted ? ", only shifted" : ""}`);
    button.addEventListener("click", () => {
      const rows = document.createDocumentFragment();
      for (let index = first; index < end; index++) {
        opened.add(index);
        rows.append(...rowsOf(index));
      }
      button.replaceWith(rows);
    });
    return button;
  }

  function show() {
    const visible = pairs.map((_, index) => allOpen || opened.has(index));
    pairs.forEach(({ left, rule }, index) => {
      const matters = (rule !== "" && !foldedRules.has(rule)) || (left >= 0 && diagnosticsAt.has(left));
      if (matters) visible.fill(true, Math.max(index - CONTEXT, 0), index + CONTEXT + 1);
    });
    const rows = document.createDocumentFragment();
    rows.append(make("div", { className: "row titles" }, make("span", {}), make("span", {}, isUpload ? "The host" : converted ? "Before" : "Passed through untouched"),
      ...(converted ? [make("span", {}), make("span", {}, isUpload ? "The upload" : output ? "After, without people's edits" : "After"), make("span", {}, "Rule")] : [])));
    for (let index = 0; index < pairs.length;) {
      const end = visible[index] ? index : (visible.indexOf(true, index) + 1 || pairs.length + 1) - 1;
      if (end - index > 1) {
        rows.append(foldOf(index, end));
        index = end;
      } else {
        rows.append(...rowsOf(index++));
      }
    }
    byId("diff").replaceChildren(rows);
    byId("position").textContent = counted(document.querySelectorAll(".stop").length, "place") + " to look at";
  }

  /** @param {Element} element */
  function highlight(element) {
    document.querySelector(".current")?.classList.remove("current");
    element.classList.add("current");
    element.scrollIntoView({ block: "center" });
    let row = /** @type {Element | null} */ (element);
    while (row?.matches(".notice")) row = row.previousElementSibling;
    place = row?.querySelector(".line-number[id]")?.id ?? "";
  }

  /** @param {number} step */
  function move(step) {
    const stops = [...document.querySelectorAll(".stop, .current")];
    const next = stops[stops.findIndex((stop) => stop.matches(".current")) + step];
    if (!next) return;
    highlight(next);
    const all = [...document.querySelectorAll(".stop")];
    byId("position").textContent = `${all.indexOf(next) + 1} of ${all.length}`;
  }

  /** @param {string} id of a line number */
  function goTo(id) {
    const index = pairs.findIndex((pair) => id === `L${pair.left + 1}` || id === `R${pair.right + 1}`);
    if (index < 0) return;
    if (!document.getElementById(id)) {
      for (let near = index - CONTEXT; near <= index + CONTEXT; near++) opened.add(near);
      show();
    }
    const row = document.getElementById(id)?.parentElement;
    if (row) highlight(row);
  }

  const followLink = () => goTo(location.hash.slice(1));

  /** The marked row keeps its place or, if that is out of sight, the first one in sight. */
  function toggleAll() {
    const top = document.querySelector("header")?.getBoundingClientRect().bottom ?? 0;
    /** @type {(element: Element | null) => boolean} */
    const isInSight = (element) => !!element && element.getBoundingClientRect().top >= top && element.getBoundingClientRect().top < innerHeight;
    const id = isInSight(document.querySelector(".current")) || scrollY === 0 ? place : [...document.querySelectorAll(".line-number[id]")].find(isInSight)?.id;
    allOpen = !allOpen;
    opened.clear();
    byId("unfold").firstChild?.replaceWith(allOpen ? "Fold " : "Unfold all ");
    show();
    goTo(id ?? place);
  }

  function showRules() {
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const edit of edits) counts.set(edit[4], (counts.get(edit[4]) ?? 0) + 1);
    for (const [rule, count] of counts) {
      const toggle = () => {
        if (!foldedRules.delete(rule)) foldedRules.add(rule);
        show();
      };
      byId("rules").append(make("label", {}, make("input", { type: "checkbox", checked: !foldedRules.has(rule), onchange: toggle }),
        ` ${rule.replaceAll("-", " ")} `, make("span", { className: "muted" }, String(count))));
    }
  }

  function showState() {
    byId("status").append(make("span", { className: `badge ${output?.state ?? facts.status}` },
      output ? `${STATES[output.state][0]}: the output is not this text` : isUpload ? "to send" : converted ? "converted and verified" : facts.status));
    const keys = new Set([...pairs.map((pair) => pair.key ?? ""), ...facts.diagnostics.map(keyOf)].filter((key) => key !== ""));
    const open = [...keys].filter((key) => !approvalOf.has(key) || objectionsTo(key).length > 0).length;
    if (keys.size > 0) {
      byId("approval").append(make("span", { className: `badge ${open > 0 ? "warning" : "converted"}` },
        open > 0 ? `${open} of ${keys.size} not approved` : `all ${keys.size} approved`));
    }
    byId("review").setAttribute("href", `../changes.html#${new URLSearchParams({ in: path })}`);
    if (output) byId("notices").append(outputOf(output), make("h3", {}, "The host's member, and what the conversion makes of it"));
  }

  showState();
  byId("diff").classList.toggle("single", !converted);
  if (facts.reading) {
    const { format: form, right_margin: margin, tab_width: tabs, encoding, columns, reason } = facts.reading;
    byId("notices").append(make("p", { id: "reading", className: "muted" }, `Read as ${form} form${form === "fixed" ? ` to column ${margin}` : ""}, ` +
      `in ${encoding}, with columns in ${columns} and tabs of ${tabs}. `, ...richText(reason ? `Why: ${reason}.` : "", linkToLine)));
  }
  for (const { key, value, line } of facts.assumptions) {
    byId("notices").append(make("div", { className: "notice warning" }, "This result rests on the assumption ", make("code", {}, `${key}: ${value}`),
      ...(line > 0 ? [", first in ", make("a", { href: `#L${line}` }, `line ${line}`)] : []), ". Set that key in the profile to settle it."));
  }
  if (facts.decoded) {
    byId("notices").append(make("div", { className: "notice note" }, "This member is shown decoded. Its diff is in decoded.diff, not in review.patch."));
  }
  byId("notices").append(...(diagnosticsAt.get(-1) ?? []).map(noticeOf));
  showRules();
  show();
  followLink();
  // The browser scrolls to the address by itself when the page has loaded, or to where it was before a reload.
  window.addEventListener("load", () => setTimeout(followLink));

  /** @type {Record<string, () => void>} */
  const keys = { n: () => move(1), j: () => move(1), p: () => move(-1), k: () => move(-1), u: toggleAll };
  byId("next").addEventListener("click", keys.n);
  byId("previous").addEventListener("click", keys.p);
  byId("unfold").addEventListener("click", keys.u);
  window.addEventListener("hashchange", followLink);
  document.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey) keys[event.key]?.();
  });
})();
