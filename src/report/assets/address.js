/* exported viewIn, addressOf, keepInAddress */
// What a page shows is kept in its address, so that a reload, Back and a bookmark all come to the same place.
"use strict";

/**
 * @template {Record<string, string>} View
 * @param {string} address from its `#` on
 * @param {View} usual the value of each part that the address leaves out
 * @returns {View}
 */
function viewIn(address, usual) {
  const parts = new URLSearchParams(address.slice(1));
  return /** @type {View} */ (Object.fromEntries(Object.entries(usual).map(([key, value]) => [key, parts.get(key) ?? value])));
}

/**
 * @template {Record<string, string>} View
 * @param {View} view
 * @param {View} usual
 */
function addressOf(view, usual) {
  return `#${new URLSearchParams(Object.entries(view).filter(([key, value]) => value !== usual[key]))}`;
}

/** @param {string} address */
function keepInAddress(address) {
  try {
    if (address !== location.hash) history.replaceState(null, "", address);
  } catch {
    // A browser may refuse hundreds of changes in a row. The next one catches up.
  }
}
