/** The model's problems and the options of its fit, beside its files. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { PresetName } from '../../advice/committee/presets.js';
import type { ModelSummary } from '../../commands/models/check.js';
import { counted, joined } from '../../report/page/words.js';
import type { Problem } from '../../spec/problems.js';
import { modelFolder } from '../messages.js';
import { files, isUnder } from '../session/files.js';
import { addFiles, choose, fit } from '../session/model.js';
import { filesOf, runNames } from '../session/runs.js';
import { state, updateWork } from '../session/state.js';
import { Editor, type Place } from './editor.js';
import { FilePicker, placeOf, presetOptions, Select, shownPath, TaskButton, Tick, Ticks, Waiting } from './parts.js';

function outline({ years, ages, stocks, fleets, parameters }: ModelSummary): string {
  return joined(
    `${years.first}–${years.last}`,
    `ages ${ages.first} to ${ages.last}`,
    stocks.length > 1 && counted(stocks.length, 'stock'),
    counted(fleets.length, 'fleet'),
    counted(parameters, 'parameter'),
  );
}

function Listed({
  problems,
  tone,
  goTo,
}: {
  problems: readonly Problem[];
  tone: string;
  goTo(place: Place): void;
}): JSX.Element {
  return (
    <ul class="problems">
      {problems.map((problem) => {
        const { file = '', line, message } = problem;
        return (
          <li class={`notice ${tone}`}>
            {files.has(file) ? (
              <button type="button" class="link" onClick={() => goTo({ file, line, takesFocus: true })}>
                {placeOf(problem)}
              </button>
            ) : (
              <b>{placeOf(problem)}</b>
            )}
            <p>{shownPath(message)}</p>
          </li>
        );
      })}
    </ul>
  );
}

function Options(): JSX.Element {
  const { offer, fitting, preset = '' } = state.work;
  const { overlays = [], starts = [] } = offer ?? {};
  const others = overlays.filter((path) => path !== fitting.model);
  const from: [string, string][] = [
    ['', "the model's starting values"],
    ...starts.map((path): [string, string] => [path, shownPath(path)]),
    ...runNames().map((name): [string, string] => [name, `the run ${name}`]),
  ];
  return (
    <div class="options">
      {others.length > 0 && (
        <div class="field">
          <span>Lay over it</span>
          <Ticks
            label="Overlays"
            all={others}
            chosen={fitting.overlays}
            shown={shownPath}
            onChange={(overlays) => choose({ overlays })}
          />
        </div>
      )}
      {from.length > 1 && (
        <Select
          label="Start from"
          value={fitting.from ?? ''}
          options={from}
          onChange={(path) => choose({ from: path || undefined })}
        />
      )}
      <Select
        label="Advise under"
        value={preset}
        options={presetOptions()}
        onChange={(name) => updateWork({ preset: (name || undefined) as PresetName })}
      />
      <Tick checked={fitting.hessian} onChange={(hessian) => choose({ hessian })}>
        Compute standard errors
      </Tick>
      <Tick checked={fitting.thorough} onChange={(thorough) => choose({ thorough })}>
        Search from many starts, which takes longer
      </Tick>
    </div>
  );
}

/** The file to show first: the model's own, or in a folder the one that most likely holds its parameters. */
function mainFile(model: string): string {
  const own = filesOf(modelFolder).filter((path) => isUnder(model, path));
  return (
    own.find((path) => /(\.ctl|control\.ss)$/i.test(path)) ?? own.find((path) => /\.dat$/i.test(path)) ?? own[0] ?? ''
  );
}

export function ModelScreen(): JSX.Element {
  const { work, checked, opened } = state;
  const { model } = work.fitting;
  const { summary, problems = [], isOld } = checked ?? {};
  const warnings = summary?.warnings ?? [];
  const [chosen, setPlace] = useState<Place>();
  useEffect(() => setPlace(undefined), [model, opened]);
  useEffect(() => {
    const first = problems.find(({ file = '' }) => files.has(file));
    if (checked && !chosen) setPlace({ file: first?.file ?? mainFile(model), line: first?.line });
  }, [checked, chosen]);
  const place = chosen && files.has(chosen.file) ? chosen : { file: mainFile(model) };
  const marked = (list: readonly Problem[], tone: string): [number, string][] =>
    list.flatMap(({ file, line }) => (file === place.file && line ? [[line, tone]] : []));
  const models = work.offer?.models ?? [];
  const hasProblems = problems.length > 0;
  return (
    <>
      <div class="pane side">
        <h1>{summary?.name ?? shownPath(model)}</h1>
        {summary && <p class="lead">{outline(summary)}</p>}
        {models.length > 1 && (
          <Select
            label="Model"
            value={model}
            options={models.map((path) => [path, shownPath(path)])}
            onChange={(path) => choose({ model: path })}
          />
        )}
        <div role="status" class={isOld ? 'old' : ''} aria-busy={!checked || isOld}>
          {!checked && <Waiting>Checking the model…</Waiting>}
          {summary && (
            <p class="finding good">
              ✓ Ready to fit{warnings.length > 0 && `, with ${counted(warnings.length, 'warning')}`}
            </p>
          )}
          {hasProblems && <p class="finding bad">✗ {counted(problems.length, 'problem')} to mend</p>}
        </div>
        <Listed problems={problems} tone="bad" goTo={setPlace} />
        <Options />
        <TaskButton isMain isOff={hasProblems && !isOld} onClick={fit}>
          Fit
        </TaskButton>
        <Listed problems={warnings} tone="caution" goTo={setPlace} />
      </div>
      <div class="desk">
        <div class="bar">
          <Select
            label="File"
            value={place.file}
            options={filesOf(modelFolder).map((path) => [path, shownPath(path)])}
            onChange={(file) => setPlace({ file })}
          />
          <span class="hint">Edits change the page's copy, and are checked as you type.</span>
          <FilePicker onPick={addFiles}>Add files</FilePicker>
        </div>
        <Editor
          key={`${opened} ${place.file}`}
          place={place}
          marks={new Map([...marked(warnings, 'caution'), ...marked(problems, 'bad')])}
        />
      </div>
    </>
  );
}
