import { join } from 'node:path';
import { z } from 'zod';
import { keysOf, libraryOf } from './declared.js';
import { flagsOf, resultsOf } from './observed.js';
import { namedData, type Named } from './shapes.js';

/** Each kind of name that a program may rely on, as a checkout has them. `scratch` is an empty folder. */
export function namesIn(checkout: string, scratch: string): Record<string, () => Promise<Named>> {
  const source = (path) => import(join(checkout, 'src', `${path}.ts`));
  const keysIn = async (path, name) => keysOf(z.toJSONSchema((await source(path))[name], { io: 'input' }));

  async function otolith(...args) {
    let printed = '';
    const { main } = await source('cli/main');
    await main(args, { stdout: { write: (text) => (printed += text) }, stderr: { write() {} } });
    return printed;
  }

  return {
    exports: async () => libraryOf(checkout),
    'commands and flags': async () => flagsOf(otolith, Object.keys((await source('cli/commands')).commands)),
    'model keys': () => keysIn('io/model/file-schema', 'modelFileSchema'),
    'columns of data': async () => {
      const { tableNames, columnsOf } = await source('io/csv/columns');
      const headings = (table) => Object.fromEntries([...columnsOf(table).keys()].map((heading) => [heading, true]));
      return namedData(Object.fromEntries(tableNames.map((table) => [table, headings(table)])));
    },
    'result fields': () => resultsOf(otolith, scratch),
  };
}
