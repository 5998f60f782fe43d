import js from '@eslint/js';
import typescript from 'typescript-eslint';
import { oneWayImports } from './scripts/lint-imports.js';

/** The rooms of `src/`, from the top down. A file imports only from its own room and from later ones. */
const rooms = [
  'index.ts',
  'cli/',
  'node/',
  'app/',
  'commands/',
  'report/',
  'batch/',
  'io/',
  'studies/',
  'diagnostics/',
  'advice/',
  'estimate/',
  'model/model.ts',
  'model/observations/',
  'model/history/',
  'model/equilibrium/',
  'model/season.ts',
  'model/mortality.ts',
  'model/conditions.ts',
  'model/gear/',
  'model/recruitment/',
  'model/biology/',
  'model/schedules/',
  'model/parameters/',
  'spec/',
  'numerics/',
  'tensor/',
];

const noNode = {
  group: ['node:*'],
  message: 'Only cli/ and node/ may use Node, so the commands can run in a browser.',
};
const noTfjs = { group: ['@tensorflow/*'], message: 'Only tensor/ imports tfjs.' };
const without = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default typescript.config(
  { ignores: ['dist/', 'runs/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { otolith: { rules: { 'one-way-imports': oneWayImports(rooms) } } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error', 'otolith/one-way-imports': 'error' },
  },
  without(['src/**/*.{ts,tsx}'], noNode, noTfjs),
  without(['src/cli/**/*.ts', 'src/node/**/*.ts'], noTfjs),
  without(['src/tensor/**/*.ts'], noNode),
);
