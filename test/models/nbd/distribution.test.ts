import { nbdLnProbability, nbdPenetration, nbdTail } from '../../../src/models/nbd/distribution.ts';
import { expectClose } from '../../support/close.ts';

test.each([
  [0.001, 50],
  [0.8, 2],
  [30, 0.4],
  [1e6, 1e-5],
])('the probabilities follow the recurrence at K = %p, A = %p', (K, A) => {
  let ln = -K * Math.log1p(A);
  for (let n = 0; n < 100; n++) {
    expectClose(nbdLnProbability({ K, A }, n), ln, 1e-11);
    ln += Math.log(((K + n) / (n + 1)) * (A / (1 + A)));
  }
});

test('a minute penetration keeps its digits', () => {
  expectClose(nbdPenetration({ K: 1e-9, A: 1e-9 }), 1e-18, 1e-8);
});

test.each([
  [2, 0],
  [2, 1],
  [2, 500],
  [1e5, 3],
  [1e5, 2e7],
])('the tail is geometric at K = 1, A = %p, from %p', (A, from) => {
  expectClose(nbdTail({ K: 1, A }, from), Math.exp(-from * Math.log1p(1 / A)), 1e-10);
});
