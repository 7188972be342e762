// Writes the LaTeX that mystmd's exporter lacks or gets wrong: exercises, solutions,
// theorem titles, references between pages and long tables. book.tex defines the
// commands, and LaTeX does the numbering.

import { rewrite } from "./tree.mjs";

const raw = (tex) => ({ type: "raw", tex });
const capital = (word) => word[0].toUpperCase() + word.slice(1);
const plain = (node) => node.value ?? node.children?.map(plain).join("") ?? "";

function box(node, colour, heading) {
  const title = node.children.find((child) => child.type === "admonitionTitle");
  const label = node.identifier ? `\\label{${node.identifier}}` : "";
  return [
    raw(`\\begin{bookbox}{${colour}}{${heading}`),
    ...(heading && title ? [raw(": ")] : []),
    ...(title?.children ?? []),
    raw(`}${label}%\n`),
    ...node.children.filter((child) => child !== title),
    raw("\\end{bookbox}\n\n"),
  ];
}

function numberedBox(node, kind, colour) {
  if (node.enumerated === false) return box(node, colour, capital(kind));
  const heading = `${capital(kind)}~\\the${kind}`;
  return [raw(`\\refstepcounter{${kind}}`), ...box(node, colour, heading)];
}

function reference(target, children = []) {
  const numbered = children.flatMap((child) => {
    if (child.type !== "text") return child;
    return child.value
      .split(/(%s|\{number\})/)
      .map((value, k) => (k % 2 ? raw(`\\ref*{${target}}`) : { type: "text", value }));
  });
  return [raw(`\\hyperref[${target}]{`), ...numbered, raw("}")];
}

// Narrow columns take the room they need; the others share the rest by their length.
function table({ children: rows }) {
  const lengths = rows[0].children.map((_, k) =>
    Math.max(...rows.map((row) => plain(row.children[k]).length)),
  );
  const fits = lengths.reduce((sum, length) => sum + length + 3, 0) < 85;
  const weights = lengths.map((length) => (fits || length < 14 ? 0 : length ** 0.6));
  const mean = weights.reduce((a, b) => a + b) / weights.filter(Boolean).length;
  const columns = weights.map((weight, k) =>
    weight ? `W{${(weight / mean).toFixed(3)}}` : (rows[0].children[k].align?.[0] ?? "l"),
  );
  const line = ({ children: cells }) => [
    ...cells.flatMap((cell, k) => [raw(k ? " & " : "\\relax "), ...cell.children]),
    raw(" \\\\\n"),
  ];
  return [
    raw(`{\\small\\begin{xltabular}{\\linewidth}{${columns.join("")}}\n\\toprule\n`),
    ...line(rows[0]),
    raw("\\midrule\\endhead\n"),
    ...rows.slice(1).flatMap(line),
    raw("\\bottomrule\n\\end{xltabular}}\n\n"),
  ];
}

// What tools/pdf writes: a heading's number or title, HTML, and autodoc's directives.
// A table sizes its columns by `value`, so a reference keeps the title as its longest form.
const bookref = (target, children) => ({
  ...raw(`\\bookref{${target}}`),
  value: `${plain({ children })} (page 100)`,
});
const deferred = (kind, source) =>
  raw(`\\deferred{${kind}}{${Buffer.from(source).toString("base64")}}\n\n`);

// A term's label holds the term's own characters, which LaTeX may not take.
const safe = (identifier) => identifier.replace(/[^\w:.-]/g, (c) => c.codePointAt(0));

const WRITERS = {
  admonition: (node) => box(node, "aside", ""),
  bibliography: () => raw("\\bibliography{references}\n"),
  code({ lang, value }) {
    if (lang === "python") return raw(`\\begin{python}\n${value}\n\\end{python}\n\n`);
    if (lang === "html-output") return deferred("html", value);
    if (lang === "autodoc") return deferred("autodoc", value);
    const lines = value.split("\n");
    const width = Math.max(...lines.map((line) => line.length));
    const settings = `{${width}}{samepage=${lines.length < 13}}`;
    return raw(`\\begin{printed}${settings}\n${value}\n\\end{printed}\n\n`);
  },
  crossReference({ identifier, kind, template, children, ownText }) {
    if (kind === "heading" && !ownText) return bookref(identifier, children);
    const byNumber = !ownText && template?.includes("%s");
    const value = template?.replace(" ", "\u00a0");
    return reference(safe(identifier), byNumber ? [{ type: "text", value }] : children);
  },
  definitionTerm(node) {
    if (!node.identifier) return node;
    return [node, raw(`\\phantomsection\\label{${safe(node.identifier)}}`)];
  },
  exercise: (node) => numberedBox(node, "exercise", "exercise"),
  glossary: (node) => node.children,
  image: (node) => ({ ...node, width: node.width ?? "100%" }),
  // A dotted name may break across lines.
  inlineCode: (node) =>
    node.value
      .split(/(?<=\w{4}\.)(?=[a-z])/)
      .flatMap((value, k) => [...(k ? [raw("\\allowbreak")] : []), { ...node, value }]),
  link(node) {
    if (!node.internal) return node;
    const page = `page:${node.dataUrl.match(/([^/]+)\.json$/)[1]}`;
    return node.ownText ? reference(page, node.children) : bookref(page, node.children);
  },
  math: (node) => ({ ...node, enumerated: Boolean(node.label), tight: "before" }),
  proof(node) {
    if (!node.kind || node.kind === "proof") return box(node, "aside", "Proof");
    const tentative = ["remark", "conjecture", "example"].includes(node.kind);
    return numberedBox(node, node.kind, tentative ? "aside" : "theorem");
  },
  solution: (node) => box(node, "aside", ""),
  table,
  // mystmd turns $-1$ into text, where the minus sign would be a hyphen.
  text: (node) => (/^-[\d.]+$/.test(node.value) ? { ...node, type: "inlineMath" } : node),
};

// Once references are resolved, nothing tells an author's words from mystmd's own.
const markOwnText = {
  name: "own-text",
  stage: "document",
  plugin: (_, utils) => (tree) => {
    for (const node of utils.selectAll("crossReference, link", tree)) {
      node.ownText = Boolean(node.children?.length);
    }
  },
};

const latex = {
  name: "latex",
  stage: "project",
  plugin: (_, utils) => (tree) => {
    const top = Math.min(...utils.selectAll("heading", tree).map((h) => h.depth));
    const writers = {
      ...WRITERS,
      heading: (node) => ({ ...node, depth: node.depth - top + 1, enumerated: true }),
    };
    tree.children = rewrite(tree, (node) => writers[node.type]?.(node) ?? node)[0].children;
  },
};

export default {
  name: "LaTeX for the PDF",
  transforms: process.argv.includes("--tex") ? [markOwnText, latex] : [],
};
