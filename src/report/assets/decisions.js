/* exported DecisionStore */
// The browser keeps a reviewer's decisions on one portfolio over a reload, and shares them between tabs.
"use strict";

class DecisionStore {
  /**
   * @param {string} portfolio
   * @param {() => void} onChange called when another tab has changed something
   */
  constructor(portfolio, onChange) {
    this.name = `cobfree 2 ${portfolio}`;
    /** @type {IDBDatabase | null} null if the browser keeps nothing */
    this.database = null;
    /** The keys of the decisions that the last saved file has. */
    this.saved = "";
    this.tabs = new BroadcastChannel(this.name);
    this.tabs.onmessage = onChange;
  }

  /**
   * @template Result
   * @param {IDBRequest<Result>} request
   * @returns {Promise<Result>}
   */
  static resultOf(request) {
    return new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  }

  async open() {
    const opening = indexedDB.open(this.name);
    opening.onupgradeneeded = () => ["decisions", "state"].forEach((name) => opening.result.createObjectStore(name));
    this.database = await DecisionStore.resultOf(opening);
  }

  /** @returns {Promise<Decision[] | null>} those of all tabs, in order */
  async load() {
    if (!this.database) return null;
    const transaction = this.database.transaction(["decisions", "state"]);
    const [decisions, saved] = await Promise.all([DecisionStore.resultOf(transaction.objectStore("decisions").getAll()),
      DecisionStore.resultOf(transaction.objectStore("state").get("saved"))]);
    this.saved = saved ?? "";
    return decisions;
  }

  /**
   * @param {string} name
   * @param {(store: IDBObjectStore) => void} change
   */
  write(name, change) {
    if (!this.database) return;
    const transaction = this.database.transaction(name, "readwrite");
    transaction.oncomplete = () => this.tabs.postMessage("");
    // From now on the page is the only one to know all decisions.
    transaction.onabort = () => { this.database = null; };
    change(transaction.objectStore(name));
    transaction.commit();
  }

  /** @param {Decision} decision */
  add(decision) { this.write("decisions", (store) => store.put(decision, decision.key)); }

  /** @param {Decision} decision */
  remove(decision) { this.write("decisions", (store) => store.delete(decision.key)); }

  /** @param {Decision[]} decisions */
  isSaved(decisions) { return decisions.map((one) => one.key).join() === this.saved; }

  /** @param {Decision[]} decisions */
  markSaved(decisions) {
    this.saved = decisions.map((one) => one.key).join();
    this.write("state", (store) => store.put(this.saved, "saved"));
  }
}
