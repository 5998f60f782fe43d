/** The controls of "what if?". Each group stands at the base's values until it is moved. */
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AssumptionChoices } from '../../commands/what-if/assumptions.js';
import type { ManagementChanges, ManagementChoices } from '../../commands/what-if/management.js';
import { groupBy, range, total } from '../../numerics/lists.js';
import type { ReferenceName } from '../../spec/advice.js';
import { state } from '../session/state.js';
import { changeAssumptions, changeManagement as change } from '../session/what-if.js';
import { Select, Tick, Ticks } from './parts.js';
import { Slider } from './slider.js';

const round = (value: number, places: number): number => Number(value.toFixed(places));

/** `note` says how the base stands, where the controls cannot. */
function Group({
  title,
  note,
  isChanged,
  onUndo,
  children,
}: {
  title: string;
  note?: string | false;
  isChanged: unknown;
  onUndo(): void;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`group ${isChanged === undefined ? '' : 'changed'}`} role="group" aria-label={title}>
      <div class="heading">
        <b>{title}</b>
        {isChanged === undefined ? (
          <small>{note}</small>
        ) : (
          <button type="button" class="link" aria-label={`Undo: ${title}`} onClick={onUndo}>
            Undo
          </button>
        )}
      </div>
      {children}
    </div>
  );
}

function Managed({
  of,
  ...group
}: {
  of: keyof ManagementChanges;
  title: string;
  note?: string | false;
  children?: ComponentChildren;
}): JSX.Element {
  return <Group {...group} isChanged={state.work.changes.management[of]} onUndo={() => change({ [of]: undefined })} />;
}

/** The last fleet cannot be unticked. */
function Fleets({
  all,
  chosen,
  note,
  onChange,
  children,
}: {
  all: string[];
  chosen: string[];
  note?: string;
  onChange(fleets: string[]): void;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <details>
      <summary>
        {chosen.length === all.length && all.length > 2 ? `All ${all.length} fleets` : chosen.join(', ')}
        {note && `, ${note}`}
      </summary>
      <Ticks
        label="Fleets"
        all={all}
        chosen={chosen}
        onChange={(fleets) => onChange(fleets.length > 0 ? fleets : chosen)}
      />
      {children}
    </details>
  );
}

const references: [ReferenceName, string][] = [
  ['spr', 'a spawning potential ratio'],
  ['spawnTarget', 'a share of unfished SSB'],
  ['msy', 'MSY'],
  ['f01', 'F0.1'],
  ['fMax', 'Fmax'],
];

function Target({ reference: own, fractions }: ManagementChoices): JSX.Element {
  const { reference = own, fraction } = state.work.changes.management.target ?? {};
  const value = fraction ?? (fractions as Record<string, number | undefined>)[reference];
  return (
    <Managed of="target" title="Target">
      <Select
        label="MFMT at"
        value={reference}
        options={references}
        onChange={(chosen) => change({ target: chosen === own ? undefined : { reference: chosen } })}
      />
      {value !== undefined && (
        <Slider
          label={reference === 'spr' ? 'SPR' : 'SSB'}
          name="Target"
          value={100 * value}
          min={5}
          max={70}
          step={1}
          unit="%"
          onInput={(percent) => change({ target: { reference, fraction: round(percent / 100, 8) } })}
        />
      )}
    </Managed>
  );
}

function Buffer({ buffer: own }: ManagementChoices): JSX.Element {
  const asked = state.work.changes.management.buffer;
  const buffer = asked ?? { pStar: own.pStar ?? 0.5, logSd: own.logSd ?? 0.36 };
  const note = own.fractionOfF
    ? `The base fishes at ${round(100 * own.fractionOfF, 1)}% of the limit`
    : own.pStar === undefined && 'The base has no buffer';
  return (
    <Managed of="buffer" title="ABC" note={note}>
      <Slider
        label="P*"
        value={buffer.pStar}
        isUnset={!asked && own.fractionOfF !== undefined}
        min={0.05}
        max={0.5}
        step={0.01}
        onInput={(pStar) => change({ buffer: { ...buffer, pStar } })}
      />
      {(asked ?? own.logSd) && (
        <Slider
          label="Log sd of OFL"
          value={buffer.logSd}
          min={0.05}
          max={1.5}
          step={0.01}
          onInput={(logSd) => change({ buffer: { ...buffer, logSd } })}
        />
      )}
    </Managed>
  );
}

function Allocation({ sectors, isAllocated }: ManagementChoices): JSX.Element {
  const shares =
    state.work.changes.management.allocation ??
    Object.fromEntries(sectors.map(({ name, share }) => [name, round(100 * share, 2)]));
  /** The others keep their proportions. */
  function move(moved: string, percent: number): void {
    const others = sectors.filter(({ name }) => name !== moved);
    const rest = total(others.map(({ name }) => shares[name]));
    const part = (name: string): number => (rest > 0 ? shares[name] / rest : 1 / others.length);
    change({
      allocation: Object.fromEntries(
        sectors.map(({ name }) => [name, name === moved ? percent : round((100 - percent) * part(name), 2)]),
      ),
    });
  }
  return (
    <Managed
      of="allocation"
      title="Allocation"
      note={sectors.length < 2 ? 'There is only one sector' : !isAllocated && 'The base keeps recent shares of F'}
    >
      {sectors.length > 1 &&
        sectors.map(({ name, fleets }) => (
          <div key={name}>
            <Slider
              label={name}
              name={`Share of ${name}`}
              value={shares[name]}
              min={0}
              max={100}
              step={1}
              unit="%"
              onInput={(percent) => move(name, percent)}
            />
            {fleets.join() !== name && (
              <p class="members" title={fleets.join(', ')}>
                {fleets.join(', ')}
              </p>
            )}
          </div>
        ))}
    </Managed>
  );
}

function SizeLimit({ directed, lengthUnit }: ManagementChoices): JSX.Element {
  const asked = state.work.changes.management.sizeLimit;
  const [idle, setIdle] = useState({ fleets: directed, size: 0, replacesRetention: false });
  const limit = asked ?? idle;
  const set = (changes: Partial<typeof limit>): void =>
    asked ? change({ sizeLimit: { ...limit, ...changes } }) : setIdle({ ...limit, ...changes });
  if (!lengthUnit || directed.length === 0)
    return (
      <Managed
        of="sizeLimit"
        title="Size limit"
        note={lengthUnit ? 'No fleet is directed' : 'The model has no lengths'}
      />
    );
  const longest = { in: 40, mm: 1000 }[lengthUnit] ?? 100;
  return (
    <Managed of="sizeLimit" title="Size limit" note="As in the base">
      <Slider
        label="Minimum"
        name="Minimum size"
        value={limit.size}
        isUnset={!asked}
        min={0}
        max={longest}
        step={longest === 1000 ? 10 : 1}
        isOpen
        unit={lengthUnit}
        onInput={(size) => change({ sizeLimit: { ...limit, size } })}
      />
      <Fleets
        all={directed}
        chosen={limit.fleets}
        note={limit.replacesRetention ? 'keeping every legal fish' : 'with the fitted retention'}
        onChange={(fleets) => set({ fleets })}
      >
        <Tick checked={limit.replacesRetention} onChange={(replacesRetention) => set({ replacesRetention })}>
          Keep every legal fish, in place of the fitted retention
        </Tick>
      </Fleets>
    </Managed>
  );
}

function Bycatch({ bycatch }: ManagementChoices): JSX.Element {
  const effort = state.work.changes.management.bycatchEffort ?? { fleets: bycatch, multiplier: 1 };
  if (bycatch.length === 0) return <Managed of="bycatchEffort" title="Bycatch" note="The model has no bycatch fleet" />;
  return (
    <Managed of="bycatchEffort" title="Bycatch">
      <Slider
        label="Effort"
        name="Bycatch effort"
        value={effort.multiplier}
        min={0}
        max={2}
        step={0.05}
        isOpen
        unit="×"
        onInput={(multiplier) => change({ bycatchEffort: { ...effort, multiplier } })}
      />
      <Fleets
        all={bycatch}
        chosen={effort.fleets}
        onChange={(fleets) => change({ bycatchEffort: { ...effort, fleets } })}
      />
    </Managed>
  );
}

function Recruitment({ recruitment: own }: ManagementChoices): JSX.Element {
  const rule = state.work.changes.management.recruitment ?? own;
  const sources: [string, string][] = [
    ['', "the model's own rule"],
    ['curve', 'the stock-recruit curve'],
    ['mean', 'the recent mean'],
    ['unfished', 'R0'],
  ];
  return (
    <Managed of="recruitment" title="Recruitment">
      <Select
        label="From"
        value={rule.from ?? ''}
        options={sources.slice(own.from ? 1 : 0)}
        onChange={(from) => change({ recruitment: { ...rule, from: (from || undefined) as typeof rule.from } })}
      />
      <Slider
        label="Level"
        name="Recruitment"
        value={rule.multiplier ?? 1}
        min={0.2}
        max={2}
        step={0.05}
        isOpen
        unit="×"
        onInput={(multiplier) => change({ recruitment: { ...rule, multiplier } })}
      />
    </Managed>
  );
}

function Quota({ quota: { unit, ofl }, otherRule }: ManagementChoices): JSX.Element {
  const asked = state.work.changes.management.quota;
  const step = 10 ** Math.floor(Math.log10(ofl || 1) - 1.3);
  const near = (value: number): number => Number((step * Math.round(value / step)).toPrecision(6));
  return (
    <Managed of="quota" title={`Quota, in ${unit}`} note="As in the base">
      <Slider
        label="Each year"
        name="Quota"
        isUnset={typeof asked !== 'number'}
        value={typeof asked === 'number' ? asked : near(ofl)}
        min={0}
        max={near(2.5 * (ofl || 1))}
        step={step}
        isOpen
        onInput={(quota) => change({ quota })}
      />
      {otherRule && (
        <Tick checked={asked === 'abc'} onChange={(isOn) => change({ quota: isOn ? 'abc' : undefined })}>
          Take the ABC in place of the base's rule: {otherRule}
        </Tick>
      )}
    </Managed>
  );
}

export function ManagementControls(choices: ManagementChoices): JSX.Element {
  const { from, to } = choices.years;
  const years = range(from, to).map((year): [string, string] => [String(year), String(year)]);
  return (
    <>
      {[Target, Buffer, Allocation, SizeLimit, Bycatch, Recruitment, Quota].map((Control) => (
        <Control {...choices} />
      ))}
      <Managed of="from" title="First year" note="Of shares, size, bycatch and quota">
        <Select
          label="Changes from"
          value={String(state.work.changes.management.from ?? from)}
          options={years}
          onChange={(year) => change({ from: Number(year) === from ? undefined : Number(year) })}
        />
      </Managed>
    </>
  );
}

export function AssumptionControls({ steepness, sources }: AssumptionChoices): JSX.Element {
  const asked = state.work.changes.assumptions;
  function weigh(changes: [key: string, multiplier: number][]): void {
    const all = Object.entries({ ...asked.weights, ...Object.fromEntries(changes) }).filter(
      ([, multiplier]) => multiplier !== 1,
    );
    changeAssumptions({ weights: all.length > 0 ? Object.fromEntries(all) : undefined });
  }
  return (
    <>
      <Group
        title="Natural mortality"
        note="At every age"
        isChanged={asked.mortality}
        onUndo={() => changeAssumptions({ mortality: undefined })}
      >
        <Slider
          label="M"
          value={asked.mortality ?? 1}
          min={0.5}
          max={1.5}
          step={0.05}
          isOpen
          unit="×"
          onInput={(mortality) => changeAssumptions({ mortality: mortality === 1 ? undefined : mortality })}
        />
      </Group>
      <Group
        title="Steepness"
        note={!steepness && 'The model has none'}
        isChanged={asked.steepness}
        onUndo={() => changeAssumptions({ steepness: undefined })}
      >
        {steepness && (
          <Slider
            label="Fixed at"
            name="Steepness"
            value={asked.steepness ?? round(steepness.value, 3)}
            min={0.25}
            max={Math.min(3, steepness.most)}
            step={0.01}
            onInput={(value) => changeAssumptions({ steepness: value })}
          />
        )}
      </Group>
      {[...groupBy(sources, ({ kind }) => kind)].map(([kind, own]) => (
        <Group
          key={kind}
          title={`Weight: ${kind.toLowerCase()}`}
          isChanged={own.find(({ key }) => asked.weights?.[key] !== undefined)}
          onUndo={() => weigh(own.map(({ key }) => [key, 1]))}
        >
          {own.map(({ key, label }) => (
            <Slider
              key={key}
              label={label}
              name={`Weight of ${kind}: ${label}`}
              value={asked.weights?.[key] ?? 1}
              min={0}
              max={3}
              step={0.1}
              isOpen
              unit="×"
              onInput={(multiplier) => weigh([[key, multiplier]])}
            />
          ))}
        </Group>
      ))}
    </>
  );
}
