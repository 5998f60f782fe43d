/** The three findings that a panel reads first. */
import type { ReferencePoint, ReferencePoints, Status } from '../../../advice/results.js';
import { intervalText } from '../../intervals.js';
import type { Tiles } from '../../page/blocks.js';
import { capitalised, percent, ratio, rounded, yearSpan } from '../../page/words.js';
import type { Subject } from '../subject.js';

type Finding = Omit<Tiles['tiles'][number], 'label'>;

const noAnswer = 'Not defined';

const questions = {
  overfished: {
    yes: 'Overfished',
    no: 'Not overfished',
    key: 'minimumRatio',
    of: 'The stock',
    limit: 'the MSST',
  },
  overfishing: { yes: 'Overfishing', no: 'No overfishing', key: 'fRatio', of: 'F current', limit: 'the MFMT' },
} as const;

/** A limit of 0 is passed by any stock, so it gives no answer. */
function findingOf(status: Status, question: keyof typeof questions): Finding {
  const { yes, no, key, of, limit } = questions[question];
  const value = status[key];
  const interval = intervalText({ value: value ?? NaN, standardError: status.standardErrors?.[key] });
  const detail =
    value === undefined
      ? `${capitalised(limit)} is 0, so there is no ratio.`
      : `${of} is ${ratio(value)}${interval ? ` (${interval})` : ''} times ${limit}.`;
  if (status[question]) return { value: yes, tone: 'bad', detail };
  if (value === undefined) return { value: noAnswer, tone: 'caution', detail };
  const failing = status.pools.filter((pool) => pool[question]).map(({ pool }) => pool);
  if (failing.length > 0)
    return { value: `${no} in total`, tone: 'caution', detail: `${detail} ${yes}: ${failing.join(', ')}.` };
  return { value: no, tone: 'good', detail };
}

/** What rests on a failed check is not stated as a fact. */
function inDoubt(finding: Finding): Finding {
  const { value, detail } = finding;
  if (value === noAnswer) return finding;
  return { value: 'In doubt', tone: 'caution', detail: `This fit gives "${value}". ${detail}` };
}

function referenceFinding({ outcome, tonnes, fishingMortality, spr }: ReferencePoint): Finding {
  const at = `at an F of ${rounded(fishingMortality)} and an SPR of ${percent(spr)}.`;
  if (outcome !== 'reached')
    return { value: capitalised(outcome), tone: 'caution', detail: `The nearest point stands in, ${at}` };
  return {
    value: `${rounded(tonnes.landings)} tonnes`,
    tone: 'neutral',
    detail: `Landings each year in equilibrium, ${at}`,
  };
}

export function statusTiles({ adviceVerdict }: Subject, points: ReferencePoints): Tiles {
  const { status } = points;
  const reference = points[status.reference];
  const stated = (finding: Finding): Finding => (adviceVerdict.sound ? finding : inDoubt(finding));
  return {
    kind: 'tiles',
    tiles: [
      { label: `Stock in ${status.year}`, ...stated(findingOf(status, 'overfished')) },
      { label: `Fishing in ${yearSpan(status.years)}`, ...stated(findingOf(status, 'overfishing')) },
      { label: `Reference point: ${reference.label}`, ...stated(referenceFinding(reference)) },
    ],
  };
}
