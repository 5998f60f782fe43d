import { sha256 as digest } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';

type Hash = (content: string | Uint8Array) => string;

let hash: Hash = (content) =>
  bytesToHex(digest(typeof content === 'string' ? new TextEncoder().encode(content) : content));

/** A front that has a native SHA-256 gives it here. */
export function useHash(native: Hash): void {
  hash = native;
}

/** In hexadecimal. Text is hashed as UTF-8. */
export const sha256: Hash = (content) => hash(content);

/** Whether a file has this hash, or had it before git or a transfer gave it Windows's line ends. */
export function isSameContent(bytes: Uint8Array, expected: string): boolean {
  if (sha256(bytes) === expected) return true;
  return (
    bytes.includes(13) && sha256(bytes.filter((byte, place) => byte !== 13 || bytes[place + 1] !== 10)) === expected
  );
}
