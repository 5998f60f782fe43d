import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Recipe } from '../../commands/what-if/what-if.js';
import { range } from '../../numerics/lists.js';
import type { CatchUnit } from '../../report/what-if.js';
import { download, runNames } from '../session/runs.js';
import { state, updateWork } from '../session/state.js';
import { answer, asking, isAnswered, needsRefit, pin, refit, reset } from '../session/what-if.js';
import { AssumptionControls, ManagementControls } from './controls.js';
import { Drawn } from './drawn.js';
import { Problems, Select, TaskButton, Ticks, Waiting } from './parts.js';

function Repeat({ title, recipe, isOpen }: { title: string; recipe: Recipe; isOpen?: boolean }): JSX.Element {
  return (
    <details class="recipe" open={isOpen}>
      <summary>To repeat “{title}” on the command line</summary>
      <pre>{recipe.commands.join('\n')}</pre>
      {recipe.files.map(({ name, text }) => (
        <div key={name}>
          <div class="heading">
            <b>{name}</b>
            <button type="button" aria-label={`Save ${name}`} onClick={() => download(name, text)}>
              Save
            </button>
          </div>
          <pre>{text}</pre>
        </div>
      ))}
    </details>
  );
}

function Toolbar(): JSX.Element {
  const { work, choices } = state;
  const [name, setName] = useState('');
  const { from = 0, to = 0 } = choices?.management?.years ?? {};
  const fallback = `option-${work.runs.filter(({ origin }) => origin).length + 1}`;
  const canPin = isAnswered() && state.answer?.recipe !== undefined;
  const keep = async (): Promise<unknown> => canPin && (await pin(name.trim() || fallback)) && setName('');
  const units: [CatchUnit, string][] = [
    ['tonnes', 'tonnes'],
    ['million lb', 'million lb'],
  ];
  return (
    <div class="bar">
      <Select
        label="Catches of"
        value={String(work.year ?? from)}
        options={range(from, to).map((year) => [String(year), String(year)])}
        onChange={(year) => updateWork({ year: Number(year) })}
      />
      <Select label="in" value={asking().unit} options={units} onChange={(unit) => updateWork({ unit })} />
      <span class="hint" />
      <input
        type="text"
        aria-label="Name of the pinned run"
        placeholder={fallback}
        value={name}
        onInput={({ currentTarget }) => setName(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && keep()}
      />
      <TaskButton isMain isOff={!canPin} onClick={keep}>
        Pin
      </TaskButton>
      <button type="button" onClick={reset}>
        Reset
      </button>
    </div>
  );
}

export function WhatIfScreen(): JSX.Element {
  const { work, choices, task } = state;
  const [side, setSide] = useState<'management' | 'assumptions'>('management');
  useEffect(() => answer(), [work, choices, state.answer, state.edition]);
  if (choices?.problems)
    return (
      <div class="pane">
        <div class="sheet">
          <Problems title="This run gives no advice" problems={choices.problems} />
        </div>
      </div>
    );
  if (!choices?.management || !choices.assumptions)
    return (
      <div class="pane">
        <Waiting>Solving the base's benchmarks…</Waiting>
      </div>
    );
  const { html, recipe, problems } = state.answer ?? {};
  const others = runNames().filter((name) => name !== work.run);
  const tab = (name: typeof side, title: string): JSX.Element => (
    <button type="button" aria-pressed={side === name} onClick={() => setSide(name)}>
      {title}
      {Object.keys(work.changes[name]).length > 0 && ' •'}
    </button>
  );
  return (
    <>
      <div class="desk side">
        <div class="switch">
          {tab('management', 'Management')}
          {tab('assumptions', 'Model (refits)')}
        </div>
        <div class="pane" key={side}>
          {side === 'management' ? (
            <ManagementControls {...choices.management} />
          ) : (
            <AssumptionControls {...choices.assumptions} />
          )}
        </div>
      </div>
      <div class="desk">
        <Toolbar />
        <div class="pane" tabIndex={0} role="region" aria-label="The answer">
          <div class="sheet">
            {needsRefit() && !task && !state.isRefitNear && (
              <div class="notice caution waits">
                <p>The figures below do not have the changes to the model yet.</p>
                <TaskButton onClick={refit}>Refit</TaskButton>
              </div>
            )}
            {others.length > 0 && (
              <div class="field">
                <span>Beside the base</span>
                <Ticks
                  label="Runs beside the base"
                  all={others}
                  chosen={work.pinned}
                  onChange={(pinned) => updateWork({ pinned })}
                />
              </div>
            )}
            <div class={`answer ${isAnswered() ? '' : 'old'}`} aria-busy={!isAnswered()}>
              {problems && <Problems title="That cannot be done" problems={problems} />}
              {html ? <Drawn html={html} /> : !problems && <Waiting>Projecting…</Waiting>}
              {recipe && <Repeat title="What if" recipe={recipe} isOpen />}
            </div>
            {work.runs.map(
              ({ name, origin }) =>
                origin && work.pinned.includes(name) && <Repeat key={name} title={name} recipe={origin.recipe} />,
            )}
          </div>
        </div>
      </div>
    </>
  );
}
