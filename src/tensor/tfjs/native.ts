/** Loads tfjs-node, which registers TensorFlow's native library as the backend `tensorflow`. */
import { env, findBackendFactory, version_core } from '@tensorflow/tfjs-core';

const NODE_PACKAGE = '@tensorflow/tfjs-node';

/** tfjs-node 4.22 calls two functions of Node's `util` that later versions of Node lack, or warn of. */
function restoreUtil(): void {
  const util = globalThis.process?.getBuiltinModule?.('util') as Record<string, unknown> | undefined;
  if (!util) return;
  util.isNullOrUndefined = (value: unknown) => value === null || value === undefined;
  util.isArray = Array.isArray;
}

export async function loadTfjsNode(): Promise<void> {
  restoreUtil();
  if (findBackendFactory('tensorflow')) return;
  // The package brings a second copy of tfjs, which outside production mode warns of all that ours has set already.
  const wasProduction = env().getBool('PROD');
  env().set('PROD', true);
  try {
    // Warnings and errors, but no banner.
    process.env.TF_CPP_MIN_LOG_LEVEL ??= '1';
    await import(/* @vite-ignore */ NODE_PACKAGE);
  } catch (cause) {
    const remedy = `Install it with "npm install ${NODE_PACKAGE}@${version_core}", or use the default backend.`;
    const reason = (cause as Error).message.split('\n')[0];
    throw new Error(`The optional package ${NODE_PACKAGE} could not be loaded. ${remedy}\n${reason}`, { cause });
  } finally {
    env().set('PROD', wasProduction);
  }
}
