import { Doubles } from '../../core/assembly/shared/arrays';
import * as secant from '../../core/assembly/shared/secant';
import { Exponential } from './barrier';

export function scale(F: Exponential, copies: i32, s: Doubles, z: Doubles, central: bool, R: Doubles): f64 {
  return secant.scale(F, copies, s, z, central, R);
}

export function aim(
  F: Exponential,
  copies: i32,
  s: Doubles,
  z: Doubles,
  R: Doubles,
  mu: f64,
  ds: Doubles,
  dz: Doubles,
  out: Doubles,
): void {
  secant.aim(F, copies, s, z, R, mu, ds, dz, out);
}

export function stepLength(
  F: Exponential,
  copies: i32,
  s: Doubles,
  z: Doubles,
  ds: Doubles,
  dz: Doubles,
  limit: f64,
): f64 {
  return secant.stepLength(F, copies, s, z, ds, dz, limit);
}
