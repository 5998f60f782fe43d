import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, root } from './install.js';

const textOf = (...path) => readFileSync(join(root, ...path), 'utf8').trim();

/** For a package that ships no licence file: the notice in its source or README, and the Apache licence if it applies. */
function noticeInSource(folder, { license }, sources) {
  const header = sources
    .map((file) => /\/\*[*!][^]*?\*\//.exec(textOf(file))?.[0])
    .find((text) => /copyright/i.test(text ?? ''));
  const readme = readdirSync(join(root, folder)).find((name) => /^readme/i.test(name));
  const notice = header ?? (readme && /^(#+ *)?licen[cs]e\b[^]*/im.exec(textOf(folder, readme))?.[0]);
  return [notice, license === 'Apache-2.0' && textOf('node_modules/typescript/LICENSE.txt')].filter(Boolean);
}

/** The licence notices of the packages from which these source files came. */
export function licenceNotices(sources, heading = 'The scripts in this folder include these packages.') {
  const folderOf = (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replace(/^\(disabled\):/, ''))?.[0];
  const notices = [...new Set(sources.map(folderOf).filter(Boolean))].sort().map((folder) => {
    const manifest = readJson(folder, 'package.json');
    const files = readdirSync(join(root, folder)).filter((name) => /^(licen[cs]e|notice|copying)/i.test(name));
    const texts =
      files.length > 0
        ? files.map((name) => textOf(folder, name))
        : noticeInSource(
            folder,
            manifest,
            sources.filter((file) => file.startsWith(`${folder}/`)),
          );
    return [`${manifest.name} ${manifest.version} (${manifest.license ?? 'see below'})`, ...texts].join('\n\n');
  });
  return `${[heading, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
