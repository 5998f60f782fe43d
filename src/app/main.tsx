/** The web page: a second front on the commands. See docs/app.md. */
import { render } from 'preact';
import { style } from '../report/page/style.js';
import { Frame } from './screens/frame.js';
import { check, open } from './session/model.js';
import { onChange, state, update } from './session/state.js';
import { restore } from './session/storage.js';
import { bytesOf, held, problemsOf, writer } from './session/thread.js';

async function start(): Promise<void> {
  const root = document.getElementById('app') as HTMLElement;
  document.head.prepend(Object.assign(document.createElement('style'), { textContent: style }));
  root.replaceChildren();
  writer.run('catalogue', undefined).then(
    (catalogue) => update({ catalogue }),
    (error) => update({ failure: { title: 'otolith cannot start in this browser', problems: problemsOf(error) } }),
  );

  // The end of a zip lists its files with their checksums, so a page with another run keeps other work.
  const run = held('run');
  const stored = await restore(`${location.pathname} ${run.slice(-4000)}`);
  onChange(() => render(<Frame />, root));
  update({});
  if (stored?.task) {
    const message =
      'All that was there before it has been kept. If the browser ended the page, the model may be too large for it.';
    update({ failure: { title: `${stored.task} was cut short when the page closed`, problems: [{ message }] } });
  }
  if (run && state.work.runs.length === 0 && !state.work.offer) await open([['run.zip', new Blob([bytesOf(run)])]]);
  else if (state.work.offer) check();
}

void start();
