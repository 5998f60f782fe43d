import type { AdviceVerdict } from '../../diagnostics/verdict/checks.js';
import { verdictInWords } from '../../diagnostics/verdict/words.js';

/** The paragraph that opens the output of every command that gives advice. */
export function verdictText(verdict: AdviceVerdict): string {
  const { heading, lines } = verdictInWords(verdict);
  if (verdict.sound) return [`${heading}.`, ...lines].join(' ');
  return [`${heading.toUpperCase()}.`, ...lines.map((line) => `- ${line}`)].join('\n');
}
