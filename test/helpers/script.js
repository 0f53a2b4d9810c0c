import { applyTransform } from "../../dist/js/testing.js";

/** A file whose one function has these lines. */
export function inFunction(...lines) {
  return `package p\n\nfunc f() {\n${lines.map((line) => (line ? `\t${line}\n` : "\n")).join("")}}\n`;
}

/** The source after `edit(root, api)`. */
export async function edited(source, edit, options) {
  const transform = (file, api) => {
    const root = api.j(file.source);
    edit(root, api);
    return root.toSource();
  };
  return (await applyTransform(transform, source, options)).source;
}

/** What `query(root, api)` returns. */
export async function queried(source, query, options) {
  let result;
  await edited(source, (root, api) => (result = query(root, api)), options);
  return result;
}

export function texts(collection) {
  return collection.nodes().map((node) => node.text);
}
