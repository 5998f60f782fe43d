import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

function isInstalled() {
  const { packages } = readJson('package-lock.json');
  const { dependencies, devDependencies } = packages[''];
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return existsSync(join(root, folder)) && readJson(folder, 'package.json').version === packages[folder].version;
  });
}

/** Installs the locked dependencies, unless they are there. */
export function installIfMissing() {
  if (isInstalled()) return;
  console.error('Installing dependencies.');
  // The npm that runs this script passes its own settings on, and may be packing or installing globally.
  const flags = '--include=dev --ignore-scripts --no-audit --no-fund --no-global --location=project --no-dry-run';
  const { status } = spawnSync(`npm ci ${flags}`, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * To install globally from a git URL, npm links the global package to its temporary clone, unpacks into that link, and
 * then deletes the clone. A folder in the link's place gives it somewhere to unpack.
 */
export function mendGlobalGitInstall() {
  const { npm_config_global: global, npm_config_global_prefix: prefix } = process.env;
  if (global !== 'true' || !prefix || !/[\\/]tmp[\\/]git-clone/.test(root)) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', readJson('package.json').name);
  if (!existsSync(link) || realpathSync(link) !== realpathSync(root)) return;
  unlinkSync(link);
  mkdirSync(link);
}
