export { cholesky, invertCholesky } from './cholesky';
export { eigen } from './eigen';
export { product } from './gemm';
export { compressedDots, compressedProduct, sampleProduct, sampleSum } from './sampled';
export { compress, packSum, unpack } from './symmetric';
export { triangular } from './triangular';
export { axpy, dot, gemv, scale, symv } from './vector';
