/** A text file with its lines numbered, and those with problems marked. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { decodeText } from '../../io/decode.js';
import { files } from '../session/files.js';
import { edit } from '../session/model.js';
import { state } from '../session/state.js';
import { shownPath } from './parts.js';

/** As in app.css. */
const lineHeight = 19;

/** A longer text would make each keystroke slow. */
const mostBytes = 2 * 2 ** 20;

function textIn(path: string): string | undefined {
  const bytes = files.get(path);
  try {
    return bytes && bytes.length <= mostBytes ? decodeText(bytes, path) : undefined;
  } catch {
    return undefined;
  }
}

export interface Place {
  file: string;
  line?: number;
  /** Whether the cursor goes there too. */
  takesFocus?: boolean;
}

/** It keeps its own text, so give it a new `key` for another file. */
export function Editor({ place, marks }: { place: Place; marks: Map<number, string> }): JSX.Element {
  const [text, setText] = useState(() => textIn(place.file));
  const [top, setTop] = useState(0);
  const area = useRef<HTMLTextAreaElement>(null);

  useLayoutEffect(() => {
    const { current } = area;
    if (!current || place.line === undefined) return;
    const start = current.value.split('\n', place.line - 1).reduce((length, line) => length + line.length + 1, 0);
    current.setSelectionRange(start, start);
    if (place.takesFocus) current.focus();
    current.scrollTo(0, (place.line - 1) * lineHeight - current.clientHeight / 3);
  }, [place]);

  if (text === undefined)
    return (
      <p class="empty">
        This file is not text, or is over 2 MB. Mend it in its own program, and bring it in again with “Add files”.
      </p>
    );
  const first = Math.floor(top / lineHeight) + 1;
  const shown = Math.min(text.split('\n').length - first + 1, 120);
  return (
    <div class="editor">
      <div class="lines" aria-hidden="true" style={{ top: `${(first - 1) * lineHeight - top}px` }}>
        {Array.from({ length: shown }, (_, below) => (
          <div class={marks.get(first + below)}>
            <span>{first + below}</span>
          </div>
        ))}
      </div>
      <textarea
        ref={area}
        aria-label={`The text of ${shownPath(place.file)}`}
        wrap="off"
        spellcheck={false}
        readOnly={state.task !== undefined}
        value={text}
        onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
        onInput={({ currentTarget: { value } }) => {
          setText(value);
          edit(place.file, value);
        }}
      />
    </div>
  );
}
