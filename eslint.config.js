import js from '@eslint/js';
import typescript from 'typescript-eslint';

/** Folders of `src/`, from the top down. A folder imports only from those in later rows. */
const layers = [
  ['cli'],
  ['commands'],
  ['report'],
  ['batch'],
  ['io'],
  ['studies'],
  ['diagnostics'],
  ['advice'],
  ['estimate'],
  ['model'],
  ['spec'],
  ['numerics'],
  ['tensor'],
].flat();

const noNode = {
  regex: '^node:|^(\\.\\./)+node/',
  message: 'Only cli/ and node/ may use Node, so the commands can run in a browser.',
};
const noTfjs = { group: ['@tensorflow/*'], message: 'Only tensor/ imports tfjs.' };

function importRule(folder, files, { node }) {
  const above = layers.slice(0, layers.indexOf(folder));
  const patterns = [
    ...(above.length
      ? [{ regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'Imports run one way: see docs/architecture.md.' }]
      : []),
    ...(node ? [] : [noNode]),
    ...(folder === 'tensor' ? [] : [noTfjs]),
  ];
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default typescript.config(
  { ignores: ['dist/', 'runs/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  { files: ['src/**/*.ts'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  ...layers.map((folder) => importRule(folder, `src/${folder}/**/*.ts`, { node: folder === 'cli' })),
  importRule('commands', 'src/node/**/*.ts', { node: true }),
);
