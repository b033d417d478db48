/** Property tests are seeded and quick. For a longer search: `TSAS_SEED=7 TSAS_EFFORT=50 npx vitest run`. */
export const SEED = Number(process.env.TSAS_SEED ?? 1);

const EFFORT = Number(process.env.TSAS_EFFORT ?? 1);

/** Parameters for `fc.assert`, for a property that usually gets this many runs. */
export function runs(usual: number): { seed: number; numRuns: number } {
  return { seed: SEED, numRuns: Math.ceil(usual * EFFORT) };
}
