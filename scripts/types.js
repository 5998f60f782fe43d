import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { readJson, root } from './install.js';

/** The text of the declarations of src/, by the path that each would have in `out`. */
function declarations(out) {
  const { options } = ts.convertCompilerOptionsFromJson(readJson('tsconfig.json').compilerOptions, root);
  const program = ts.createProgram([join(root, 'src/index.ts')], {
    ...options,
    outDir: out,
    emitDeclarationOnly: true,
    noCheck: true,
  });
  const texts = new Map();
  const { diagnostics } = program.emit(undefined, (path, text) => texts.set(resolve(path), text));
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return texts;
}

/** Writes the declarations that the library's exports lead to. They may import only what users get installed. */
export function writeTypes(out) {
  const texts = declarations(out);
  const installed = Object.keys(readJson('package.json').dependencies);
  const reached = new Set([join(out, 'index.d.ts')]);
  rmSync(out, { recursive: true, force: true });
  for (const path of reached) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, texts.get(path));
    for (const { fileName } of ts.preProcessFile(texts.get(path)).importedFiles) {
      if (fileName.startsWith('.')) reached.add(resolve(dirname(path), fileName.replace(/\.js$/, '.d.ts')));
      else if (!installed.some((name) => `${fileName}/`.startsWith(`${name}/`)))
        throw new Error(`${path} imports ${fileName}, which users do not get installed.`);
    }
  }
}
