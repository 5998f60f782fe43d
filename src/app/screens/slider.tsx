import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

export interface SliderProps {
  label: string;
  /** What a screen reader calls it. Default: the label. */
  name?: string;
  value: number;
  min: number;
  max: number;
  step: number;
  unit?: string;
  /** Whether a number above `max` may be typed. */
  isOpen?: boolean;
  /** Whether `value` is only where the slider waits, as the base has no such number. */
  isUnset?: boolean;
  onInput(value: number): void;
}

/** A number that can be dragged or typed. What is typed counts once it is entered, and is refused outside the range. */
export function Slider({
  label,
  name = label,
  value,
  min,
  max,
  step,
  unit,
  isOpen,
  isUnset,
  onInput,
}: SliderProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const numberOf = (text: string): number => (/^\s*(\d+\.?\d*|\.\d+)\s*$/.test(text) ? Number(text) : NaN);
  const isValid = (text: string): boolean => numberOf(text) >= min && (isOpen || numberOf(text) <= max);
  const isWrong = typed !== undefined && !isValid(typed);
  function enter(number: number): void {
    setTyped(undefined);
    onInput(number);
  }
  return (
    <div class="slider">
      <span>{label.split(/(?<=_)/).map((part) => [part, <wbr />])}</span>
      <input
        type="range"
        aria-label={name}
        min={min}
        max={max}
        step={step}
        value={value}
        onInput={({ currentTarget }) => enter(currentTarget.valueAsNumber)}
      />
      <input
        type="text"
        inputMode="decimal"
        aria-label={`${name}, as a number`}
        aria-invalid={isWrong}
        placeholder="–"
        value={typed ?? (isUnset ? '' : String(Number(value.toPrecision(6))))}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onChange={({ currentTarget }) => isValid(currentTarget.value) && enter(numberOf(currentTarget.value))}
      />
      <small>{unit}</small>
      {isWrong && (
        <small class="wrong" role="alert">
          Type a number from {min}
          {isOpen ? ' up' : ` to ${max}`}, with a point for any decimals.
        </small>
      )}
    </div>
  );
}
