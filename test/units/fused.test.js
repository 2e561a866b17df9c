// The same statuses from the kernels that use fused multiply-add, which the command turns on and which round differently.
import { setFlagsFromString } from 'node:v8';
import { expect, test } from 'vitest';
import { canFuse } from '../../packages/linalg/src/fused.js';

if (process.versions.node.startsWith('20.')) setFlagsFromString('--experimental-wasm-relaxed-simd');

test('runs where the fused binary is valid', () => {
  expect(canFuse()).toBe(true);
});

await import('./models.test.js');
await import('./verify.test.js');
const { describeDisguised, describeInvariance } = await import('../support/invariance.js');
describeDisguised();
describeInvariance(2, 60);
