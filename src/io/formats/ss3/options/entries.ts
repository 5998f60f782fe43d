/**
 * What otolith does with an option: follows it, follows it in part and warns, stops and names it, or reads past it since no
 * result depends on it.
 * An option that bears only on advice lets the model be fitted, and is refused when that advice is asked for.
 */
export type Support =
  'supported' | 'followed in part' | 'refused' | 'no effect' | 'refused in reference points' | 'refused in projections';

/** An option, or a combination of options, that a model either uses or does not. */
export interface Feature {
  title: string;
  support: Support;
  /** For a refusal, the remedy. For an option that is followed in part, how the two differ. */
  note?: string;
  /** What may differ from SS3's, if the option is followed in part. */
  differs?: string;
}

/** An option that takes one of several codes, each under the name by which the reader knows it. */
export interface Choice<Name extends string = string> {
  title: string;
  codes: Record<Name, Feature & { code: number }>;
  /** What SS3 takes a code for that its manual does not list, if it runs with it. */
  unlisted?(code: number): Name | undefined;
}

/** The names of a choice's codes. */
export type NameOf<Option extends Choice> = keyof Option['codes'] & string;

type Code = Feature & { code: number };

export const supported = (title: string, note?: string): Feature => ({ title, support: 'supported', note });
export const inPart = (title: string, note: string, differs = 'the fit'): Feature => ({
  title,
  support: 'followed in part',
  note,
  differs,
});
export const refused = (title: string, note?: string): Feature => ({ title, support: 'refused', note });
export const noProjection = (title: string, note?: string): Feature => ({
  title,
  support: 'refused in projections',
  note,
});
export const noReferencePoints = (title: string, note?: string): Feature => ({
  title,
  support: 'refused in reference points',
  note,
});
export const noEffect = (title: string, note?: string): Feature => ({ title, support: 'no effect', note });

/** A supported code. */
export const yes = (code: number, title: string): Code => ({ code, ...supported(title) });
/** A refused code. */
export const no = (code: number, title: string, note?: string): Code => ({ code, ...refused(title, note) });
/** A code without effect on results. */
export const idle = (code: number, title: string): Code => ({ code, ...noEffect(title) });

export function choice<Name extends string>(
  title: string,
  codes: Record<Name, Code>,
  unlisted?: (code: number) => NoInfer<Name> | undefined,
): Choice<Name> {
  return { title, codes, unlisted };
}
