/** What a web page would do with the commands. without-node.test.ts bundles it for a browser. */
import { project } from '../../src/commands/advice/project.js';
import { refpoints } from '../../src/commands/advice/refpoints.js';
import { jitter } from '../../src/commands/diagnostics/jitter.js';
import { fit } from '../../src/commands/models/fit.js';
import { report } from '../../src/commands/report.js';
import { useFileSystem } from '../../src/io/files/file-system.js';
import { memoryFileSystem } from '../../src/io/files/memory.js';
import { filesUnder, readBytes, readText } from '../../src/io/files/read.js';
import { usePainter, type Painter } from '../../src/report/word/painter.js';

export async function assess(files: Record<string, string>, painter: Painter) {
  useFileSystem(memoryFileSystem(files));
  const { path } = await fit('snapper', { out: 'runs/base' });
  await refpoints(path);
  await project(path);
  await jitter(path, { n: 1 });
  await report(path);
  const refusal = await jitter(path, { slurm: true }).catch((error) => error.message);
  const texts = filesUnder(path).map((name) => [name, name.endsWith('.bin') ? '' : readText(`${path}/${name}`)]);
  usePainter(painter);
  const word = readBytes((await report(path, { format: 'docx', text: 'snapper/text.md' })).path);
  return { written: Object.fromEntries(texts), refusal, word };
}
