// What the pages share. Users' text enters a page through text nodes only.
/* exported byId, dataOf, make, counted, scriptData, thisRun, linkTo, richText, viewIn, addressOf, keepInAddress */
"use strict";

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @param {string} id of a script element with JSON
 * @returns {unknown}
 */
function dataOf(id) {
  return JSON.parse(byId(id).textContent ?? "");
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 * @returns {string}
 */
function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/**
 * @param {"cobfreeApproved" | "cobfreeRun"} name of what approved.js or run.js has set
 * @returns {unknown}
 */
function scriptData(name) {
  return JSON.parse(Reflect.get(window, name));
}

/** @type {Run | undefined} */
let parsedRun;
const thisRun = () => (parsedRun ??= /** @type {Run} */ (scriptData("cobfreeRun")));

/**
 * A link to a file of the run. Without `page` it leads to the overview, which knows where the file is shown.
 * @param {string} path
 * @param {{page?: string, line?: number, label?: string}} [more]
 * @returns {HTMLAnchorElement}
 */
function linkTo(path, { page = "", line = 0, label = line ? `${path}:${line}` : path } = {}) {
  const top = document.body.classList.contains("member") ? "../" : "";
  const target = page ? `members/${page}${line ? `#L${line}` : ""}` : `index.html#${new URLSearchParams({ show: path, line: String(line) })}`;
  return make("a", { href: top + target }, label);
}

/**
 * A message, in which what stands in backticks is code, and each path and each "line 12" is a link.
 * @param {string} text
 * @param {(line: number, label: string) => Node} [linkToLine] for a message about one member
 * @returns {(Node | string)[]}
 */
function richText(text, linkToLine) {
  const parts = /`([^`]*)`|\b(line (\d+))(?! of the result)|((?:[^\s`'":,;()]|\([^\s()]*\))*(?:[^\s`'":,;().]|\([^\s()]*\)))(?::(\d+))?/gi;
  /** @type {(Node | string)[]} */
  const nodes = [];
  let end = 0;
  for (const match of text.matchAll(parts)) {
    const [whole, code, words, number, path, line] = match;
    nodes.push(text.slice(end, match.index));
    if (code !== undefined) nodes.push(make("code", {}, code));
    else if (words) nodes.push(linkToLine ? linkToLine(Number(number), words) : words);
    else if (!/\/|\.(cbl|cob|cpy)$/i.test(path)) nodes.push(whole);
    // A path may have blanks, and only the overview knows where it starts.
    else nodes.push(linkTo(text.slice(0, match.index) + path, { line: Number(line ?? 0), label: whole }));
    end = match.index + whole.length;
  }
  return [...nodes, text.slice(end)];
}

// What a page shows is kept in its address, so that a reload, Back and a bookmark all come to the same place. `usual`
// has the value of each part that the address leaves out.

/** @type {<View extends Record<string, string>>(address: string, usual: View) => View} */
const viewIn = (address, usual) => ({ ...usual, ...Object.fromEntries([...new URLSearchParams(address.slice(1))].filter(([key]) => key in usual)) });

/** @type {<View extends Record<string, string>>(view: View, usual: View) => string} */
const addressOf = (view, usual) => `#${new URLSearchParams(Object.entries(view).filter(([key, value]) => value !== usual[key]))}`;

/** @param {string} address */
function keepInAddress(address) {
  try {
    if (address !== location.hash) history.replaceState(null, "", address);
  } catch {
    // A browser may refuse hundreds of changes in a row. The next one catches up.
  }
}
