// The dense tests again, on the binary that uses fused multiply-add.
import { setFlagsFromString } from 'node:v8';
import { expect, it } from 'vitest';
import { canFuse } from '../src/fused.js';

if (process.versions.node.startsWith('20.')) setFlagsFromString('--experimental-wasm-relaxed-simd');

it('runs where the fused binary is valid', () => {
  expect(canFuse()).toBe(true);
});

await import('./dense.test.js');
