import { version } from '../../io/files/package.js';
import { table, type Section } from '../page/blocks.js';
import type { Subject } from './subject.js';

/** Enough to tell this run from another, and to make it again. */
export function provenanceSection({ results, spec }: Subject): Section {
  const { inputs, inputHash, settings } = results;
  const facts = {
    'Fitted by': `otolith ${results.version}`,
    'Reported by': `otolith ${version}`,
    Model: inputs.model,
    Overlays: inputs.overlays.join(', '),
    'Starting values': settings.from ?? "the model's own",
    'SHA-256 of the model and data': inputHash,
  };
  const rows = Object.entries(facts).flatMap(([item, value]) => (value ? { Item: item, Value: value } : []));
  return { title: 'About this run', blocks: [spec.description, table({ title: 'Provenance', rows })] };
}
