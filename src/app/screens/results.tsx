/** A fit while it goes on, and then its report. */
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { PresetName } from '../../advice/committee/presets.js';
import type { Advice } from '../../advice/committee/results.js';
import type { Results } from '../../io/run/results.js';
import { files, jsonIn } from '../session/files.js';
import { fit } from '../session/model.js';
import { advise, drawReport } from '../session/runs.js';
import { state, update } from '../session/state.js';
import { Drawn } from './drawn.js';
import { presetOptions, Problems, Select, TaskButton, Waiting } from './parts.js';

function Search(): JSX.Element {
  const { search: { figure, ending } = {}, task, work, checked } = state;
  return (
    <div class="pane">
      <div class="sheet">
        <h1>{checked?.summary?.name ?? 'Fitting'}</h1>
        <p class="lead ending" role="status">
          {ending ?? 'Searching for the best fit. You can look at the other steps meanwhile.'}
        </p>
        {work.stopped && !task && (
          <div class="actions">
            <TaskButton isMain onClick={() => fit({ goOn: true })}>
              Go on from here
            </TaskButton>
            <TaskButton onClick={fit}>Start again</TaskButton>
            <TaskButton onClick={() => update({ search: undefined })}>Show its best point</TaskButton>
          </div>
        )}
        {figure ? (
          <figure class="search">
            <Drawn html={figure} />
          </figure>
        ) : (
          task && <Waiting>Preparing the model…</Waiting>
        )}
      </div>
    </div>
  );
}

/** Asks for the report, and gives what there is of it. */
export function useReport(): NonNullable<typeof state.report> | undefined {
  const { report, search, task } = state;
  // A fit's advice is still to be written.
  const isEarly = search !== undefined && task !== undefined;
  useEffect(() => void (report || isEarly || drawReport()), [report, isEarly, state.edition]);
  return report;
}

function Conventions({ run }: { run: string }): JSX.Element {
  const path = `${run}/advice.json`;
  const advice = useMemo(() => jsonIn<Advice>(path), [files.get(path)]);
  const isPlain = advice && /^[^,]*(, with the [\w-]+ preset)?$/.test(advice.settingsName);
  const own: [string, string][] = isPlain ? [] : [['?', advice?.settingsName ?? 'no advice yet']];
  function change(name: string): void {
    if (advice && !isPlain && !confirm("Replace this run's own settings of advice?")) return update({});
    void advise(run, (name || undefined) as PresetName);
  }
  return (
    <Select
      label="Advice under"
      value={isPlain ? (advice.preset ?? '') : '?'}
      options={[...own, ...presetOptions()]}
      disabled={state.task !== undefined}
      onChange={change}
    />
  );
}

/** How the fit ended, until the report is there to say so. */
function Outcome({ run }: { run: string }): JSX.Element {
  return (
    <>
      <p class="notice neutral ending">{jsonIn<Results>(`${run}/results.json`)?.verdict.message}</p>
      <Waiting>Drawing the report…</Waiting>
    </>
  );
}

function Report({ run }: { run: string }): JSX.Element {
  const { title, subtitle, warnings = [], sections = [], problems = [] } = useReport() ?? {};
  const [current, setCurrent] = useState(0);
  const scrolled = useRef<HTMLDivElement>(null);
  useEffect(follow, [sections]);
  function follow(): void {
    const pane = scrolled.current;
    if (!pane) return;
    const { top, height } = pane.getBoundingClientRect();
    const all = [...pane.querySelectorAll('section')];
    setCurrent(
      Math.max(
        0,
        all.findLastIndex((section) => section.getBoundingClientRect().top < top + height / 4),
      ),
    );
  }
  function goTo(place: number): void {
    const section = document.getElementById(`section-${place}`);
    section?.scrollIntoView();
    section?.focus({ preventScroll: true });
  }
  return (
    <>
      <nav class="pane contents" aria-label="Contents">
        {sections.map((section, place) => (
          <button type="button" key={section.title} aria-current={place === current} onClick={() => goTo(place)}>
            {section.title}
          </button>
        ))}
      </nav>
      <div class="pane" tabIndex={0} role="region" aria-label="Report" ref={scrolled} onScroll={follow}>
        <div class="sheet">
          <div class="title">
            <div>
              <h1>{title ?? run}</h1>
              <p class="lead">{subtitle}</p>
            </div>
            <Conventions run={run} />
          </div>
          {problems.length > 0 ? (
            <Problems title="The report cannot be drawn" problems={problems} />
          ) : (
            !title && <Outcome run={run} />
          )}
          {warnings.length > 0 && (
            <div class="notice caution">
              {warnings.map((warning) => (
                <p>{warning}</p>
              ))}
            </div>
          )}
          {sections.map(({ title, html }, place) => (
            <section key={title} id={`section-${place}`} tabIndex={-1}>
              <h2>{title}</h2>
              {html === undefined ? <Waiting>Drawing…</Waiting> : <Drawn html={html} />}
            </section>
          ))}
        </div>
      </div>
    </>
  );
}

export function ResultsScreen(): JSX.Element {
  const { run } = state.work;
  return state.search || run === undefined ? <Search /> : <Report key={run} run={run} />;
}
