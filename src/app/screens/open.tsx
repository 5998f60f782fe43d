import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { version } from '../../../package.json';
import type { Example } from '../../commands/models/examples.js';
import { open, openExample } from '../session/model.js';
import { state } from '../session/state.js';
import { held } from '../session/thread.js';
import { FilePicker, TaskButton, Waiting } from './parts.js';

const simulated = ' (simulated data)';
const isStarter = ({ name }: Example): boolean => name === 'example:starter';
const rankOf = (example: Example): number => Number(isStarter(example)) + Number(example.summary.endsWith(simulated));

function noteOn(example: Example): string {
  if (isStarter(example)) return 'Start here: a small model of simulated data, whose file explains itself.';
  return example.summary.endsWith(simulated) ? 'Simulated data' : 'An illustration';
}

export function OpenScreen(): JSX.Element {
  const [showsLicences, setShowsLicences] = useState(false);
  const examples = state.catalogue?.examples.toSorted((a, b) => rankOf(b) - rankOf(a));
  return (
    <div class="pane">
      <div class="sheet">
        <h1>Fit a stock assessment in this page</h1>
        <p class="lead">
          Open a model, fit it, and ask what other management would do. It all runs on this machine, and no data leave
          it.
        </p>
        <div class="drop">
          <strong>Drop a folder, a zip or loose files here</strong>
          <p>A Stock Synthesis or BAM assessment, a model file with its tables, or a run.</p>
          <FilePicker isFolder isMain onPick={open}>
            Choose a folder
          </FilePicker>
          <FilePicker onPick={open}>Choose files or a zip</FilePicker>
        </div>
        <h2>Or try an example</h2>
        {!examples && <Waiting>Starting…</Waiting>}
        <div class="examples">
          {examples?.map((example) => (
            <TaskButton key={example.name} onClick={() => openExample(example)}>
              <b>{example.summary.replace(simulated, '')}</b>
              <small>{noteOn(example)}</small>
            </TaskButton>
          ))}
        </div>
        <details class="about" onToggle={() => setShowsLicences(true)}>
          <summary>otolith {version}, and the licences of what it includes</summary>
          {showsLicences && <pre>{held('licences')}</pre>}
        </details>
      </div>
    </div>
  );
}
