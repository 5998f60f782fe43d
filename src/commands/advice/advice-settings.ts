import { presetNames, presets, underPreset, withAllocation, type PresetName } from '../../advice/committee/presets.js';
import { basename } from '../../io/files/paths.js';
import { readBytes } from '../../io/files/read.js';
import { limits } from '../../io/limits.js';
import { merge } from '../../io/model/merge.js';
import { inFileOrder } from '../../io/problem-list.js';
import { formsOf } from '../../io/yaml/forms.js';
import { mappingOf } from '../../io/yaml/read.js';
import { childOf, placeProblem, plainOf, treeOf, type Tree } from '../../io/yaml/tree.js';
import { adviceSettings, committeeSettings, type CommitteeSettings } from '../../spec/advice.js';
import { overlay } from '../../spec/overlay.js';
import { InputError, suggest, type Problem } from '../../spec/problems.js';
import { schemaProblems } from '../../spec/schema-problems.js';
import type { Spec } from '../../spec/spec.js';

export interface SettingsSources {
  preset?: PresetName;
  /** YAML files, which are laid over the model's settings in turn as the overlays of `fit` are. */
  with?: readonly string[];
}

/** Settings of advice, and where they came from. */
export interface Settled {
  settings: CommitteeSettings;
  preset?: PresetName;
  /** In words. */
  sources: string[];
  /** Runs an action. A problem that it finds in a setting gets the file and line of that setting. */
  located<Result>(action: () => Result): Result;
}

type Schema = typeof adviceSettings | typeof committeeSettings;

function parsed(
  schema: Schema,
  input: unknown,
  placed: (problem: Problem) => Problem,
  earlier: Problem[] = [],
): CommitteeSettings {
  const result = schema.safeParse(input);
  const problems = schemaProblems(result.error?.issues ?? [], input).map(({ path, message }) =>
    placed({ path, message }),
  );
  if (!result.success || earlier.length > 0) throw new InputError(inFileOrder([...earlier, ...problems]));
  return result.data;
}

/** A model's own settings of advice, under any preset and then under some files. Only `advise` takes `requests`. */
export function readSettings(
  spec: Spec,
  { preset, with: files = [] }: SettingsSources,
  schema: Schema = adviceSettings,
): Settled {
  if (preset !== undefined && !presetNames.includes(preset))
    throw new InputError(`"${preset}" is not a preset.${suggest(preset, presetNames)}`);
  const { referencePoints, projections } = preset ? underPreset(spec, presets[preset]) : spec;
  const problems: Problem[] = [];
  const tree = files.reduce<Tree>(
    (under, file) => {
      const change = mappingOf({ file, bytes: readBytes(file, limits.yamlBytes), schema, problems });
      if (schema === adviceSettings && change.entries.has('requests'))
        throw new InputError({
          ...change.entries.get('requests')?.place,
          message: 'has requests, which only "otolith advise" takes.',
        });
      return merge(under, change, formsOf(schema), problems);
    },
    treeOf({ referencePoints, projections }, () => ({})),
  );
  const settings = parsed(schema, plainOf(tree), (problem) => placeProblem(tree, problem), problems);
  const isWritten = ({ path = [] }: Problem): boolean =>
    path.reduce<Tree | undefined>((part, key) => part && childOf(part, key), tree) !== undefined;
  return {
    settings: preset ? withAllocation(spec, presets[preset], settings) : settings,
    preset,
    sources: [...(preset ? [`the ${preset} preset`] : []), ...files.map((file) => basename(file))],
    located(action) {
      try {
        return action();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(
          error.problems.map((problem) => (isWritten(problem) ? placeProblem(tree, problem) : problem)),
        );
      }
    },
  };
}

/** Settings with changes laid over them key by key. One rule for the ABC takes the place of the other. */
export function changed(
  settled: Settled,
  { referencePoints, projections, requests }: CommitteeSettings,
  source = 'options',
): Settled {
  const laid = overlay(settled.settings, { referencePoints, projections, requests });
  const { pStar, fractionOfF } = projections?.acceptableCatch ?? {};
  if (laid.projections && (pStar === undefined) !== (fractionOfF === undefined)) {
    const logSd = laid.projections.acceptableCatch?.logSd;
    laid.projections = {
      ...laid.projections,
      acceptableCatch: pStar === undefined ? { fractionOfF } : { pStar, logSd },
    };
  }
  const isChanged = [referencePoints, projections, requests].some((part) => part !== undefined);
  return {
    ...settled,
    settings: parsed(committeeSettings, laid, (problem) => problem),
    sources: isChanged ? [...settled.sources, source] : settled.sources,
  };
}
