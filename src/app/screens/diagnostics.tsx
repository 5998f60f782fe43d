import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { diagnose, diagnosticSections, filesOf } from '../session/runs.js';
import { state, update } from '../session/state.js';
import type { DiagnosticName } from '../thread/jobs.js';
import { Drawn } from './drawn.js';
import { Problems, TaskButton, Waiting } from './parts.js';
import { useReport } from './results.js';

interface Offered {
  /** The heading of its results in the report. */
  title: string;
  asks: string;
  /** Its file of results begins so. Default: its name. */
  file?: string;
  /** The one option that the page offers, by its name in the library and on the command line. */
  option?: { name: string; label: string; start: number | string };
}

const offered: Record<DiagnosticName, Offered> = {
  jitter: {
    title: 'Jitter',
    asks: 'Do other starts find a better fit?',
    option: { name: 'n', label: 'Starts', start: 20 },
  },
  retro: {
    title: 'Retrospective',
    asks: 'Do estimates drift as years are added?',
    option: { name: 'peels', label: 'Peels', start: 5 },
  },
  profile: {
    title: 'Likelihood profiles',
    asks: 'Which data inform a parameter?',
    option: { name: 'parameter', label: 'Of', start: 'R0' },
  },
  residuals: { title: 'Residuals', asks: 'Runs tests, which join the verdict.' },
  sensitivity: {
    title: 'Sensitivity runs',
    asks: 'Other M, steepness and release mortality, and each index left out.',
  },
  bootstrap: {
    title: 'Bootstrap',
    asks: 'Refits to data simulated from the run.',
    option: { name: 'n', label: 'Refits', start: 100 },
  },
  sample: {
    title: 'Posterior',
    asks: 'Four chains. A large model takes long.',
    file: 'posterior',
    option: { name: 'draws', label: 'Draws', start: 1000 },
  },
};

function Card({ run, name }: { run: string; name: DiagnosticName }): JSX.Element {
  const { title, asks, file = name, option } = offered[name];
  const [value, setValue] = useState(String(option?.start));
  const isNumber = typeof option?.start === 'number';
  const isDone = filesOf(run).some(
    (path) => path.startsWith(`${run}/${file}`) && path.endsWith('.json') && path.split('/').length === 2,
  );
  const start = (): unknown =>
    diagnose(run, name, title, option ? { [option.name]: isNumber ? Number(value) : value } : {});
  return (
    <div class="card" title={`otolith ${name} ${run}${option ? ` --${option.name} ${value}` : ''}`}>
      <div>
        <b>{title}</b> {isDone && <small class="done">✓ done</small>}
        <p>{asks}</p>
      </div>
      {option && (
        <label>
          <small>{option.label}</small>
          <input
            type="text"
            inputMode={isNumber ? 'numeric' : 'text'}
            list={isNumber ? undefined : 'parameters'}
            aria-label={`${title}: ${option.label}`}
            value={value}
            onInput={({ currentTarget }) => setValue(currentTarget.value)}
          />
        </label>
      )}
      <TaskButton label={`Run: ${title}`} onClick={start}>
        Run
      </TaskButton>
    </div>
  );
}

export function DiagnosticsScreen(): JSX.Element {
  const { run = '' } = state.work;
  const { sections, verdict = '', problems = [] } = useReport() ?? {};
  const shown = sections && [
    { title: 'Verdict', html: verdict },
    ...sections.filter(({ title }) => diagnosticSections.includes(title)),
  ];
  const isDrawn = shown?.every(({ html }) => html !== undefined);
  useEffect(() => {
    if (!isDrawn || !state.diagnosed) return;
    [...document.querySelectorAll('section :is(h2, h3)')]
      .find(({ textContent }) => textContent === state.diagnosed)
      ?.scrollIntoView();
    update({ diagnosed: undefined });
  }, [isDrawn, state.diagnosed]);
  return (
    <>
      <div class="pane side">
        <p class="hint">
          Refits are shared among this machine's {navigator.hardwareConcurrency} cores. One that is stopped resumes
          where it left off.
        </p>
        {Object.keys(offered).map((name) => (
          <Card key={name} run={run} name={name as DiagnosticName} />
        ))}
        <datalist id="parameters">
          {['R0', 'steepness', 'M', 'sigmaR'].map((name) => (
            <option value={name} />
          ))}
        </datalist>
      </div>
      <div class="pane" tabIndex={0} role="region" aria-label="Results of the diagnostics">
        <div class="sheet">
          {problems.length > 0 ? (
            <Problems title="The results cannot be drawn" problems={problems} />
          ) : (
            !isDrawn && <Waiting>Drawing the results…</Waiting>
          )}
          {isDrawn &&
            shown?.map(({ title, html = '' }) => (
              <section key={title}>
                <h2>{title}</h2>
                <Drawn html={html} />
              </section>
            ))}
        </div>
      </div>
    </>
  );
}
