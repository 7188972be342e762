// Settings for MathJax, which loads after this, and for reveal.js.
window.MathJax = {
  // The speaker's window gets a copy of the notes, so each formula holds its own glyphs.
  svg: { fontCache: "none" },
  // It lacks MathJax's styles too, and would show this second form beside the first.
  options: { enableMenu: false, enableAssistiveMml: false },
  startup: {
    pageReady: () => MathJax.startup.defaultPageReady().then(start),
  },
};

function start() {
  for (const { math, typesetRoot } of MathJax.startup.document.math) {
    typesetRoot.setAttribute("role", "math");
    typesetRoot.setAttribute("aria-label", math);
  }
  return Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    center: false,
    controls: false,
    hash: true,
    hashOneBasedIndex: true,
    slideNumber: "c/t",
    transition: "none",
    // A narrow window keeps the slides, instead of a scrolling page.
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
}
