// node bundle.js OUTPUT.cpp EXAMPLE...: bundles the page, with the examples, into a C++ source file.
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { argv } from "node:process";
import { fileURLToPath, URL } from "node:url";

import { buildSync } from "esbuild";

const [output, ...examples] = argv.slice(2);
const source = (name) => fileURLToPath(new URL(`src/${name}`, import.meta.url));
const texts = Object.fromEntries(examples.map((path) => [basename(path), readFileSync(path, "utf8")]));

function bundled(name) {
  const options = { bundle: true, minify: true, write: false, target: "es2022" };
  return buildSync({ ...options, entryPoints: [source(name)], define: { EXAMPLES: JSON.stringify(texts) } })
    .outputFiles[0].text;
}

/** Of the packages that end up in the page. */
function licences() {
  const { packages } = JSON.parse(readFileSync(source("../package-lock.json"), "utf8"));
  return Object.entries(packages)
    .filter(([path, { dev }]) => path !== "" && !dev && !path.includes("esbuild"))
    .map(([path]) => `${path.replace("node_modules/", "")}\n\n${readFileSync(source(`../${path}/LICENSE`), "utf8")}`)
    .join("\n\n");
}

// The charset also keeps the server from compressing the script, which would take longer than sending it.
const assets = [
  ["", "text/html; charset=utf-8", readFileSync(source("index.html"), "utf8")],
  ["licences.txt", "text/plain; charset=utf-8", licences()],
  ["icon.svg", "image/svg+xml", readFileSync(source("icon.svg"), "utf8")],
  ["studio.js", "application/javascript; charset=utf-8", bundled("main.ts")],
  ["studio.css", "text/css; charset=utf-8", bundled("styles/index.css")],
];

function literal(text) {
  const escape = (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const bytes = Buffer.from(text).toString("latin1");
  return `"${bytes.replace(/[^ -~]|["?\\]/g, escape)}"sv`;
}

writeFileSync(
  output,
  `#include "studio/server/assets.hpp"

std::vector<subdef::studio::Asset> subdef::studio::assets() {
  using namespace std::string_view_literals;
  return {
${assets.map((asset) => `      {${asset.map(literal).join(", ")}},`).join("\n")}
  };
}
`,
);
