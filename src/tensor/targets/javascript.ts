/** Kernels as plain loops: the fallback, and the check on SIMD. The source holds only numbers and our own names. */
import type { Kernel, Plan } from '../compile/plan.js';
import { ELEMENTWISE, type Operation } from '../graph/elementwise.js';
import type { Stride } from '../graph/layout.js';
import type { Executable } from './machine.js';

type KernelFunction = (heap: Float64Array, calls: Int32Array, at: number) => void;

const INFIX: Partial<Record<Operation, string>> = { add: '+', sub: '-', mul: '*', div: '/' };

function kernelSource({ shape, accesses, values, stores }: Kernel, tables: Stride[]): string {
  const step = (stride: Stride, axis: number) =>
    typeof stride === 'number' ? ` + ${stride} * i${axis}` : ` + tables[${tables.push(stride) - 1}][i${axis}]`;
  const element = (access: number) =>
    `heap[p${access}${accesses[access].map((stride, axis) => (stride === 0 ? '' : step(stride, axis))).join('')}]`;
  const loops = (axes: number[]) => axes.map((k) => `for (let i${k} = 0; i${k} < ${shape[k]}; i${k}++) `).join('');

  const lines: string[] = [];
  const defined = new Set<number>();
  const define = (index: number) => {
    if (defined.has(index)) return;
    defined.add(index);
    const value = values[index];
    if ('access' in value) return void lines.push(`const v${index} = ${element(value.access)};`);
    if ('constant' in value) return void lines.push(`const v${index} = ${value.constant};`);
    value.args.forEach(define);
    const args = value.args.map((arg) => `v${arg}`);
    const infix = INFIX[value.operation];
    lines.push(
      `const v${index} = ${infix ? args.join(` ${infix} `) : `functions.${value.operation}(${args.join()})`};`,
    );
  };

  const before: string[] = [];
  const after: string[] = [];
  let reduced: number[] = [];
  for (const { value, access, mode } of stores) {
    define(value);
    const store = `${element(access)} ${mode === 'add' ? '+=' : '='}`;
    if (!accesses[access].includes(0)) {
      lines.push(`${store} v${value};`);
      continue;
    }
    reduced = [...shape.keys()].filter((axis) => accesses[access][axis] === 0);
    before.push(`let r${access} = ${mode === 'max' ? '-Infinity' : '0'};`);
    lines.push(mode === 'max' ? `r${access} = Math.max(r${access}, v${value});` : `r${access} += v${value};`);
    after.push(`${store} r${access};`);
  }
  const kept = [...shape.keys()].filter((axis) => !reduced.includes(axis));
  const starts = accesses.map((_, access) => `const p${access} = calls[at + ${access}];`);
  const body = [...starts, `${loops(kept)}{`, ...before, `${loops(reduced)}{`, ...lines, '}', ...after, '}'];
  return `(heap, calls, at) => {\n${body.join('\n')}\n}`;
}

export function generateJavascript({ kernels }: Plan): Executable {
  const tables: Stride[] = [];
  const source = `return [${kernels.map((kernel) => kernelSource(kernel, tables)).join(',\n')}];`;
  const functions: KernelFunction[] = new Function('functions', 'tables', source)(ELEMENTWISE, tables);
  const lengths = kernels.map((kernel) => 1 + kernel.accesses.length);
  return ({ stages, heapSize }) => {
    const heap = new Float64Array(heapSize);
    return {
      heap,
      run(stage, from, to) {
        const { calls } = stages[stage];
        for (let at = from; at < to; at += lengths[calls[at]]) functions[calls[at]](heap, calls, at + 1);
      },
    };
  };
}
