/** What is around every screen: the steps, the run, the task under way, and the drop of files. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { open } from '../session/model.js';
import { runNames, select } from '../session/runs.js';
import { state, update, updateWork, type Screen } from '../session/state.js';
import { stop } from '../session/tasks.js';
import { DiagnosticsScreen } from './diagnostics.js';
import { droppedFiles } from './dropped.js';
import { KeepScreen } from './keep.js';
import { ModelScreen } from './model.js';
import { OpenScreen } from './open.js';
import { Problems, Select } from './parts.js';
import { ResultsScreen } from './results.js';
import { WhatIfScreen } from './what-if.js';

const hasRun = (): boolean => state.work.run !== undefined;

const screens: Record<Screen, { title: string; View(): JSX.Element; isReady(): boolean }> = {
  open: { title: 'Open', View: OpenScreen, isReady: () => true },
  model: { title: 'Model', View: ModelScreen, isReady: () => state.work.offer !== undefined },
  results: { title: 'Results', View: ResultsScreen, isReady: () => hasRun() || state.search !== undefined },
  'what-if': { title: 'What if', View: WhatIfScreen, isReady: hasRun },
  diagnostics: { title: 'Diagnostics', View: DiagnosticsScreen, isReady: hasRun },
  keep: { title: 'Keep', View: KeepScreen, isReady: () => hasRun() || state.work.offer !== undefined },
};

function Status(): JSX.Element {
  const { task, storage, work } = state;
  if (!task) {
    const isAtRisk = storage === 'none' && screens.keep.isReady();
    return (
      <footer>
        <span role="status" class={isAtRisk ? 'at-risk' : ''}>
          {isAtRisk
            ? '! This tab cannot store your work. Download it under Keep before you close the page.'
            : `Nothing leaves this machine.${work.offer || hasRun() ? ' Your work is kept in this browser.' : ''}`}
        </span>
      </footer>
    );
  }
  return (
    <footer class="busy">
      <b role="status">{task.isStopping ? 'Stopping' : task.title}…</b>
      {task.done === undefined ? (
        <progress key="unknown" aria-label={task.title} />
      ) : (
        <progress aria-label={task.title} value={task.done} />
      )}
      <span class="detail">{task.detail}</span>
      <button type="button" onClick={stop}>
        {task.isStopping ? 'Stop now' : 'Stop'}
      </button>
    </footer>
  );
}

export function Frame(): JSX.Element {
  const { work, failure, task } = state;
  const [isDragged, setDragged] = useState(false);
  const screen = screens[work.screen].isReady() ? work.screen : work.offer ? 'model' : 'open';
  const { View } = screens[screen];

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragged(event.type === 'dragover');
    if (event.type !== 'drop') return;
    if (!task) void open(droppedFiles(event.dataTransfer));
    else
      update({
        failure: {
          title: 'The files were not opened',
          problems: [{ message: `${task.title} is under way. Wait for it, or stop it.` }],
        },
      });
  }

  return (
    <div class={`frame ${isDragged ? 'dragged' : ''}`} onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      <header>
        <span class="brand">otolith</span>
        <nav aria-label="Steps">
          {Object.entries(screens).map(([name, { title, isReady }]) => (
            <button
              type="button"
              key={name}
              aria-current={name === screen && 'page'}
              disabled={!isReady()}
              onClick={() => updateWork({ screen: name as Screen })}
            >
              {title}
            </button>
          ))}
        </nav>
        {work.run !== undefined && (
          <Select
            label="Run"
            value={work.run}
            options={runNames().map((name) => [name, name])}
            disabled={task !== undefined}
            onChange={(run) => {
              update({ search: undefined });
              select(run);
            }}
          />
        )}
      </header>
      {failure && (
        <div class="failure">
          <Problems {...failure}>
            <button type="button" onClick={() => update({ failure: undefined })}>
              Close
            </button>
          </Problems>
        </div>
      )}
      <main class={screen}>
        <View />
      </main>
      <Status />
    </div>
  );
}
