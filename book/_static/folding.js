// Opens an optional section when a link or a search points into it, and for printing.
(() => {
  "use strict";

  const FOLD = "details.optional-section";

  // Opens the folds around a node, and says whether any was shut.
  function openAround(node) {
    const shut = node.closest(`${FOLD}:not([open])`);
    if (!shut) return false;
    shut.open = true;
    openAround(shut);
    return true;
  }

  function follow(hash) {
    const target = document.getElementById(decodeURIComponent(hash.slice(1)));
    if (!target) return;
    // A section's label is an empty span before its heading.
    const section = target.matches("section > span:empty") ? target.parentElement : target;
    const own = section.querySelector(`:scope > ${FOLD}`);
    if (openAround(own ?? target)) target.scrollIntoView();
  }

  // The theme loads the search's code on every page, so Sphinx takes each for the search
  // page and marks no words on it.
  if (!location.pathname.endsWith("/search.html")) SphinxHighlight.highlightSearchWords();

  const article = document.querySelector("article.bd-article");
  if (!article?.querySelector(FOLD)) return;

  follow(location.hash);
  addEventListener("hashchange", () => follow(location.hash));
  // A link to the address already shown changes no hash.
  addEventListener("click", ({ target }) => {
    if (target.closest("a")?.href === location.href) follow(location.hash);
  });
  addEventListener("beforeprint", () => article.querySelectorAll(FOLD).forEach(openAround));

  // The words are marked a moment later.
  new MutationObserver((changes) => {
    for (const node of changes.flatMap((change) => [...change.addedNodes])) {
      if (node.matches?.("span.highlighted")) openAround(node);
    }
  }).observe(article, { childList: true, subtree: true });
})();
