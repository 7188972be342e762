// Teaches mystmd what the pages borrow from Sphinx and MyST-NB.

import { rewrite } from "./tree.mjs";

// The width in pixels of a full-width figure: 7 inches in book.mplstyle.
const FULL_WIDTH = 770;

// mystmd lends its parser to directives but not to transforms, which need it for
// captions. Every page is parsed before any is transformed, so this is set in time.
let parseMyst;

const autodoc = {
  name: "eval-rst",
  body: { type: String },
  run(data, file, context) {
    parseMyst = context.parseMyst;
    return [{ type: "code", lang: "autodoc", value: data.body }];
  },
};

// A link to a deck on the site, and only its words here.
const slides = {
  name: "slides",
  body: { type: String, required: true },
  run: ({ body }) => [{ type: "text", value: body.replace(/\s*<.*>$/, "") }],
};

const pythonObject = {
  name: "py:obj",
  alias: ["func", "class", "meth", "attr", "mod", "exc", "data"].flatMap((role) => [
    role,
    `py:${role}`,
  ]),
  body: { type: String, required: true },
  run({ body }) {
    const name = body.startsWith("~") ? body.split(".").at(-1) : body;
    return [{ type: "inlineCode", value: name.replace(/\s*<.*>$/, "") }];
  },
};

function parse(source) {
  const wrappers = ["root", "block", "mystRole", "mystDirective"];
  return rewrite(parseMyst(source), (node) =>
    wrappers.includes(node.type) ? (node.children ?? []) : node,
  );
}

const join = (lines) => [lines].flat().join("");

function figure(png, { figure: { name, caption } = {}, image: { alt } = {} }) {
  const pixels = Buffer.from(png, "base64").readUInt32BE(16);
  const image = {
    type: "image",
    url: `data:image/png;base64,${png.trim()}`,
    width: `${Math.min(100, Math.round((100 * pixels) / FULL_WIDTH))}%`,
    alt,
  };
  if (!caption) return image;
  const children = [image, { type: "caption", children: parse(caption) }];
  return { type: "container", kind: "figure", label: name, identifier: name, children };
}

function output({ jupyter_data: { text: stream, data = {} } }, mystnb) {
  if (data["image/png"]) return figure(join(data["image/png"]), mystnb);
  if (data["text/markdown"]) return parse(join(data["text/markdown"]));
  if (data["text/html"]) {
    return { type: "code", lang: "html-output", value: join(data["text/html"]) };
  }
  const value = join(stream ?? data["text/plain"] ?? "").trimEnd();
  return value ? { type: "code", lang: "output", value } : [];
}

// A cell as print shows it: unfolded, but without code that only draws or formats.
function cell({ children: [code, outputs], data: { tags = [], mystnb = {} } = {} }) {
  const tagged = (...names) => names.some((name) => tags.includes(name));
  if (tagged("interactive", "remove-cell")) return [];
  const source = { type: "code", lang: "python", value: code.value };
  return [
    tagged("hide-input", "remove-input") ? [] : source,
    tagged("remove-output") ? [] : outputs.children.flatMap((o) => output(o, mystnb)),
  ].flat();
}

const cells = {
  name: "cells",
  stage: "document",
  plugin: (_, utils) => (tree) => {
    for (const block of utils.selectAll("block", tree)) {
      if (block.kind === "notebook-code") {
        Object.assign(block, { children: cell(block), data: {} });
      }
      // mystmd takes a cell's id, unique only in its notebook, for a global label.
      for (const key of ["identifier", "label", "html_id"]) delete block[key];
    }
  },
};

export default {
  name: "Sphinx and MyST-NB syntax",
  directives: [autodoc],
  roles: [pythonObject, slides],
  transforms: [cells],
};
