import type { StructureCache } from '@cocp/core';
import { maxAbs, zeros } from '@cocp/core/data';
import { type Analysis, analyse, SparseLDL, type SymmetricPattern } from '@cocp/linalg';
import { ConjugateResidual } from './conjugate-residual.js';
import { type Factors, HOLDING_LEVEL, REFINEMENTS, type Regularisation, SHIFT } from './factors.js';
import { Role, type Structure } from './layout.js';
import { chooseStages } from './stages.js';

/** Every diagonal entry also grows by this share of itself. */
const RELATIVE_SHIFT = 1e-15;
/** An equality's shift is at most this share of the pivot that its variables will give it. */
const EQUALITY_SHARE = 1e-11;
/** A pivot lost in the rounding of its own terms is replaced by one large enough to damp the noise in its column. */
const PIVOTS = { relativeThreshold: 1e-15, replacement: 1e-30, relativeReplacement: 1e-10 };
/** The Krylov search starts when plain refinement misses its aim by this factor. */
const SLACK = 10;
const KRYLOV_STEPS = 15;

export class SparseFactors implements Factors {
  readonly values: Float64Array;
  readonly flops: number;
  trusted = false;
  private readonly ldl: SparseLDL;
  private readonly variables: number;
  private readonly equalityPivots: Float64Array;
  private krylov?: { search: ConjugateResidual; residual: Float64Array; saved: Float64Array };

  constructor(
    private readonly structure: Structure,
    cache?: StructureCache,
  ) {
    const { roles, signs } = structure;
    const analysis = analyseOnce(structure, cache);
    this.flops = analysis.flops;
    this.ldl = new SparseLDL(analysis, signs);
    this.values = this.ldl.values;
    this.variables = roles.lastIndexOf(Role.variable) + 1;
    this.equalityPivots = zeros(Math.max(0, roles.lastIndexOf(Role.equality) + 1 - this.variables));
  }

  factor({ level, balance, singular, holding = HOLDING_LEVEL }: Regularisation): number {
    const { values, variables } = this;
    const { shift } = this.ldl;
    const { signs, pattern } = this.structure;
    const onVariables = (singular?.x ? Math.max(level, holding) : level) * SHIFT * balance;
    const relative = level * RELATIVE_SHIFT;
    for (let i = 0; i < signs.length; i++) {
      shift[i] = signs[i] * relative * Math.abs(values[pattern.starts[i]]) + (i < variables ? onVariables : 0);
    }
    if (this.equalityPivots.length > 0)
      this.shiftEqualities(singular?.y ? Math.max(level, HOLDING_LEVEL) : level, balance);
    this.trusted = false;
    return this.ldl.factor(PIVOTS);
  }

  /** When all of an equality's variables are nearly at their bounds its pivot is tiny, and the usual shift would drown it. */
  private shiftEqualities(level: number, balance: number): void {
    const { values, variables, equalityPivots: pivots } = this;
    const { shift } = this.ldl;
    const { starts, indices } = this.structure.pattern;
    pivots.fill(0);
    for (let j = 0; j < variables; j++) {
      const inverse = 1 / (values[starts[j]] + shift[j]);
      for (let p = starts[j] + 1, end = starts[j + 1]; p < end; p++) {
        const i = indices[p] - variables;
        if (i >= pivots.length) break;
        if (i >= 0) pivots[i] += values[p] * values[p] * inverse;
      }
    }
    for (let i = 0; i < pivots.length; i++) {
      shift[variables + i] = -level * Math.min(SHIFT / balance, EQUALITY_SHARE * pivots[i] || Infinity);
    }
  }

  solve(b: Float64Array, x: Float64Array, share: number): number {
    const error = this.ldl.solveRefined(b, x, { tolerance: share, maxSteps: REFINEMENTS });
    this.trusted = error <= share && this.ldl.refinements === 0;
    return error > SLACK * share && error < Infinity ? this.search(b, x, share, error) : error;
  }

  private search(b: Float64Array, x: Float64Array, share: number, error: number): number {
    const { ldl } = this;
    const approximate = (residual: Float64Array, u: Float64Array, image: Float64Array) => {
      ldl.solve(residual, u);
      ldl.multiply(u, image);
    };
    this.krylov ??= {
      search: new ConjugateResidual(approximate, KRYLOV_STEPS),
      residual: zeros(b.length),
      saved: zeros(b.length),
    };
    const { search, residual, saved } = this.krylov;
    const size = maxAbs(b);
    const measure = () => {
      ldl.multiply(x, residual);
      for (let i = 0; i < b.length; i++) residual[i] = b[i] - residual[i];
      return maxAbs(residual) / size;
    };
    saved.set(x);
    measure();
    search.improve(x, residual, share * size);
    const improved = measure();
    if (improved < error) return improved;
    x.set(saved);
    return error;
  }

  solveRegularised(b: Float64Array, x: Float64Array): void {
    this.ldl.solve(b, x);
  }

  release(): void {
    this.ldl.release();
  }
}

/** A solve may need a few patterns, such as one more to look for a feasible point. */
const CACHED_PATTERNS = 4;

function analyseOnce(structure: Structure, cache?: StructureCache): Analysis {
  const { pattern } = structure;
  const same = (a: Int32Array, b: Int32Array) => a.length === b.length && a.every((value, i) => value === b[i]);
  const known = (cache?.analysis ?? []) as { pattern: SymmetricPattern; analysis: Analysis }[];
  const found = known.find(
    (entry) => same(entry.pattern.starts, pattern.starts) && same(entry.pattern.indices, pattern.indices),
  );
  if (cache && found) {
    cache.hits = (cache.hits ?? 0) + 1;
    return found.analysis;
  }
  const analysis = analyse(pattern, { stages: chooseStages(structure) });
  if (cache) cache.analysis = [{ pattern, analysis }, ...known].slice(0, CACHED_PATTERNS);
  return analysis;
}
