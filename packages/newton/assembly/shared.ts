export { Doubles, Ints, NO_DOUBLES, NO_INTS } from '../../core/assembly/shared/arrays';
export { copyOf, doubles, ints, mark, record, release } from '../../core/assembly/shared/heap';
export {
  addProduct,
  addTransposedProduct,
  createMatrix,
  larger,
  Matrix,
  raiseRows,
  transpose,
  transposeInto,
} from '../../core/assembly/shared/matrix';
export { dot, join, maxAbs, setScaled, setSum, split } from '../../core/assembly/shared/vector';
