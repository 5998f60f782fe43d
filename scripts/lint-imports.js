import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';
import { root } from './install.js';

const source = join(root, 'src');
const nameOf = (file) => relative(source, file).replaceAll(sep, '/');

function fileOf(from, specifier) {
  const file = resolve(dirname(from), specifier).replace(/\.js$/, '.ts');
  return existsSync(`${file}x`) ? `${file}x` : file;
}

/** The files that a file imports. Types count too, which the usual rule against cycles passes over. */
function importsOf(file, known) {
  if (!known.has(file)) {
    const imports = existsSync(file) ? ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles : [];
    const own = imports.filter(({ fileName }) => fileName.startsWith('.'));
    known.set(
      file,
      own.map(({ fileName }) => fileOf(file, fileName)),
    );
  }
  return known.get(file);
}

/** A chain of imports from one file to another, if there is one. */
function chain(from, to, { known, seen }) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from, known)) {
    const rest = chain(next, to, { known, seen });
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** An ESLint rule: a file imports only from its own room and those listed after it, and never in a circle. */
export function oneWayImports(rooms) {
  const known = new Map();
  const roomOf = (file) => rooms.findIndex((room) => nameOf(file).startsWith(room));
  return {
    create(context) {
      const file = context.filename;
      known.delete(file);
      const seen = new Set();
      function check(node) {
        if (!node.source?.value?.startsWith('.')) return;
        const target = fileOf(file, node.source.value);
        if (!target.startsWith(source)) return;
        const report = (problem) => context.report({ node, message: `${problem} See docs/architecture.md.` });
        if (roomOf(target) < 0) return report(`${nameOf(target)} is in no room of eslint.config.js.`);
        if (roomOf(target) < roomOf(file)) return report(`${rooms[roomOf(target)]} is above ${rooms[roomOf(file)]}.`);
        const circle = chain(target, file, { known, seen });
        if (circle) report(`Imports run in a circle: ${[file, ...circle].map(nameOf).join(' → ')}.`);
      }
      return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
    },
  };
}
