import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import { leanZod } from './bundle.js';
import { root } from './install.js';
import { licenceNotices } from './licences.js';

async function bundled(entry, define) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: root,
    bundle: true,
    platform: 'browser',
    target: ['chrome115', 'firefox128', 'safari17'],
    minify: true,
    legalComments: 'none',
    write: false,
    metafile: true,
    plugins: [leanZod],
    define,
  });
  return { text: outputFiles[0].text, sources: Object.keys(Object.values(metafile.outputs)[0].inputs) };
}

/** The bundled examples, by their paths in the package. */
function examples() {
  const files = ['models', 'data']
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => statSync(join(root, file)).isFile());
  return Object.fromEntries(files.map((file) => [file.replaceAll(sep, '/'), readFileSync(join(root, file), 'utf8')]));
}

/** Nothing can be fetched or sent. The engine compiles each model to WebAssembly, or without SIMD to JavaScript. */
function policyFor(script) {
  const hash = createHash('sha256').update(script).digest('base64');
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval' 'unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src data:',
    "form-action 'none'",
    "base-uri 'none'",
  ].join('; ');
}

/** The text of the web page. It holds the script of its threads once, compressed. src/commands/app.ts adds any run. */
export async function bundleApp() {
  const [page, thread, style] = await Promise.all([
    bundled('src/app/main.tsx'),
    bundled('src/app/thread/main.ts', { EXAMPLES: JSON.stringify(examples()) }),
    bundled('src/app/app.css'),
  ]);
  const licences = licenceNotices([...page.sources, ...thread.sources], 'This page includes these packages.');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(page.text)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>otolith</title>
<style>${style.text}</style>
</head>
<body>
<div id="app"><p>otolith needs scripts. Save this file, and open it in a recent Chrome, Edge or Firefox.</p></div>
<template id="run"></template>
<template id="thread">${gzipSync(thread.text).toString('base64')}</template>
<template id="licences">${licences.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</template>
<script>${page.text}</script>
</body>
</html>
`;
}
