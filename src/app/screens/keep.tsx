import type { ComponentChildren, JSX } from 'preact';
import { modelFolder } from '../messages.js';
import { clear, downloadPage, downloadReport, downloadZip, remove } from '../session/runs.js';
import { state } from '../session/state.js';
import { TaskButton } from './parts.js';

function Row({ title, words, children }: { title: string; words: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="card">
      <div>
        <b>{title}</b>
        <p>{words}</p>
      </div>
      {children}
    </div>
  );
}

export function KeepScreen(): JSX.Element {
  const {
    work: { run, runs, offer, isEdited },
    storage,
  } = state;
  return (
    <div class="pane">
      <div class="sheet">
        {run !== undefined && (
          <>
            <h2>Download {run}</h2>
            <Row
              title="The run"
              words="Every result and a copy of its inputs. The command line opens it once it is unzipped, and so does this page."
            >
              <TaskButton isMain onClick={() => downloadZip(run)}>
                Zip
              </TaskButton>
            </Row>
            <Row
              title="Its report"
              words="For a review panel. Each figure and table also has its own buttons, under Results."
            >
              <TaskButton onClick={() => downloadReport(run, 'html')}>HTML</TaskButton>
              <TaskButton onClick={() => downloadReport(run, 'docx')}>Word</TaskButton>
            </Row>
            <Row
              title="This page, with the run inside"
              words="Whoever you send it to can read the results and ask “what if?”. It holds the data too."
            >
              <TaskButton onClick={() => downloadPage(run)}>Page</TaskButton>
            </Row>
          </>
        )}
        <h2>In this browser</h2>
        {offer && (
          <Row
            title="The model's files"
            words={isEdited ? 'They have edits that are in no run yet.' : 'As they stand in the editor.'}
          >
            <TaskButton label="Download the model's files" onClick={() => downloadZip(modelFolder)}>
              Download
            </TaskButton>
          </Row>
        )}
        {runs.map(({ name, origin }) => (
          <Row key={name} title={name} words={origin ? `Pinned from ${origin.base}.` : 'A run.'}>
            <TaskButton label={`Remove ${name}`} onClick={() => remove(name)}>
              Remove
            </TaskButton>
            <TaskButton label={`Download ${name}`} onClick={() => downloadZip(name)}>
              Download
            </TaskButton>
          </Row>
        ))}
        <Row
          title={storage === 'none' ? 'Nothing is stored' : 'All this survives a reload'}
          words={
            storage === 'none'
              ? 'The browser does not allow it, is out of room, or has this page open in another tab. Download what you need.'
              : 'A browser may still clear its storage, so download what matters. On a shared machine, clear it when you are done.'
          }
        >
          <TaskButton onClick={clear}>Clear all</TaskButton>
        </Row>
      </div>
    </div>
  );
}
