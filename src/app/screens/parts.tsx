/** What several screens share. */
import type { ComponentChildren, JSX } from 'preact';
import type { Problem } from '../../spec/problems.js';
import { modelFolder } from '../messages.js';
import type { Picked } from '../session/model.js';
import { state } from '../session/state.js';

/** A path, or a message with paths, as the user knows them: without the page's own folder. */
export const shownPath = (text: string): string => text.replace(new RegExp(`(^|[\\s"])${modelFolder}/`, 'g'), '$1');

export function placeOf({ file, line, path }: Problem): string | undefined {
  return file === undefined ? path?.join('.') : `${shownPath(file)}${line === undefined ? '' : `:${line}`}`;
}

export function Problems({
  title,
  problems,
  children,
}: {
  title: string;
  problems: readonly Problem[];
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="notice bad" role="alert">
      {children}
      <strong>✗ {title}</strong>
      {problems.map((problem) => (
        <p>
          {placeOf(problem) && <b>{placeOf(problem)}: </b>}
          {shownPath(problem.message)}
        </p>
      ))}
    </div>
  );
}

export function Waiting({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="waiting">{children}</p>;
}

/** A button that starts a task, which waits its turn without taking the focus from a keyboard. */
export function TaskButton({
  onClick,
  isMain,
  isOff,
  label,
  children,
}: {
  onClick(): unknown;
  isMain?: boolean;
  isOff?: boolean;
  label?: string;
  children: ComponentChildren;
}): JSX.Element {
  const off = isOff || state.task !== undefined;
  return (
    <button
      type="button"
      class={isMain ? 'main' : ''}
      aria-label={label}
      aria-disabled={off}
      onClick={() => off || onClick()}
    >
      {children}
    </button>
  );
}

export function Select<Value extends string>({
  label,
  value,
  options,
  onChange,
  disabled,
}: {
  label: string;
  value: Value;
  options: [Value, string][];
  onChange(value: Value): void;
  disabled?: boolean;
}): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <select
        aria-label={label}
        value={value}
        disabled={disabled}
        onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}
      >
        {options.map(([own, words]) => (
          <option key={own} value={own}>
            {words}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Tick({
  checked,
  onChange,
  children,
}: {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

/** Some of several names, in the order in which they were ticked. */
export function Ticks({
  label,
  all,
  chosen,
  onChange,
  shown = String,
}: {
  label: string;
  all: string[];
  chosen: string[];
  onChange(chosen: string[]): void;
  shown?(name: string): string;
}): JSX.Element {
  return (
    <div class="ticks" role="group" aria-label={label}>
      {all.map((name) => (
        <Tick
          key={name}
          checked={chosen.includes(name)}
          onChange={(isOn) => onChange(isOn ? [...chosen, name] : chosen.filter((one) => one !== name))}
        >
          {shown(name)}
        </Tick>
      ))}
    </div>
  );
}

export function FilePicker({
  isFolder,
  isMain,
  onPick,
  children,
}: {
  isFolder?: boolean;
  isMain?: boolean;
  onPick(picked: Picked): unknown;
  children: string;
}): JSX.Element {
  function pick({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const picked = [...(input.files ?? [])].map((file): [string, File] => [file.webkitRelativePath || file.name, file]);
    input.value = '';
    if (picked.length > 0) onPick(picked);
  }
  return (
    <label class={`button ${isMain ? 'main' : ''}`}>
      {children}
      <input
        type="file"
        class="unseen"
        multiple
        disabled={state.task !== undefined}
        onChange={pick}
        {...(isFolder && { webkitdirectory: true })}
      />
    </label>
  );
}

export function presetOptions(): [string, string][] {
  const presets = state.catalogue?.presets ?? [];
  return [
    ['', "the model's own settings"],
    ...presets.map(({ name, title }): [string, string] => [name, `the conventions of ${title}`]),
  ];
}
