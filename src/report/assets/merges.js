/* global byId, make, counted, thisRun, linkTo, outputOf, STATES */
"use strict";

(() => {
  const run = thisRun();
  byId("about").append(`After the run of ${run.date}, ${counted(run.outputs.length, "output is", "outputs are")} not just the converted text of the host's file.`);
  for (const [state, [label, meaning]] of Object.entries(STATES)) {
    const outputs = run.outputs.filter((output) => output.state === state);
    if (outputs.length > 0) byId("outputs").append(make("h2", {}, `${counted(outputs.length, "file")} ${label}`));
    if (outputs.length > 0 && state === "kept") byId("outputs").append(make("p", { className: "muted" }, meaning));
    for (const output of outputs) {
      const { path, page } = output;
      byId("outputs").append(make("article", { id: encodeURIComponent(path), className: "file" },
        make("div", { className: "path" }, page ? linkTo(path, { page }) : make("a", { href: `#${encodeURIComponent(path)}` }, path)),
        ...(state === "kept" ? [] : [outputOf(output)])));
    }
  }
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
})();
