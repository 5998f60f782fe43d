import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

const folder = resolve(process.env.OTOLITH_TOOLS ?? join(homedir(), '.cache', 'otolith-tools'));

/** What `.ci/install-tools` installs. */
export const tools = {
  pwsh: join(folder, 'programs/bin/pwsh'),
  newestNode: join(folder, 'programs/bin/node'),
  tfjsNode: join(folder, 'tfjs-node/node_modules/@tensorflow/tfjs-node'),
};

/** Why they cannot be used, if they cannot. */
export const toolsMissing = existsSync(join(folder, 'installed-by'))
  ? undefined
  : `PowerShell, the newest Node and tfjs-node are not in ${folder} (run .ci/install-tools)`;
