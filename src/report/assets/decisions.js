/* exported DecisionStore */
// The browser keeps the decisions on one portfolio that no run has yet over a reload, and shares them between tabs.
"use strict";

class DecisionStore {
  /**
   * @param {string} portfolio
   * @param {() => void} onChange called when another tab has changed something
   */
  constructor(portfolio, onChange) {
    this.name = `cobfree 3 ${portfolio}`;
    /** @type {IDBDatabase | null} null if the browser keeps nothing */
    this.database = null;
    this.tabs = new BroadcastChannel(this.name);
    this.tabs.onmessage = onChange;
  }

  /** @type {<Result>(request: IDBRequest<Result>) => Promise<Result>} */
  static resultOf = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

  async open() {
    const opening = indexedDB.open(this.name);
    opening.onupgradeneeded = () => opening.result.createObjectStore("decisions", { keyPath: "time" });
    this.database = await DecisionStore.resultOf(opening);
  }

  /** @returns {Promise<Decision[] | null>} those of all tabs, in order */
  async load() {
    return this.database && DecisionStore.resultOf(this.database.transaction("decisions").objectStore("decisions").getAll());
  }

  /** @param {Decision[]} decisions one that is about nothing is removed */
  write(decisions) {
    if (!this.database || decisions.length === 0) return;
    const transaction = this.database.transaction("decisions", "readwrite");
    transaction.oncomplete = () => this.tabs.postMessage("");
    // From now on the page is the only one to know all decisions.
    transaction.onabort = () => { this.database = null; };
    const store = transaction.objectStore("decisions");
    for (const decision of decisions) decision.about.length > 0 ? store.put(decision) : store.delete(decision.time);
    transaction.commit();
  }
}
