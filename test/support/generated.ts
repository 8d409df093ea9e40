/** The seed and the number of cases of a generated test. `PAGEWALK_SEED` and `PAGEWALK_CASES` replace them. */
export function generatedRuns(usual: number): { seed: number; numRuns: number } {
  const { PAGEWALK_SEED = 1, PAGEWALK_CASES = usual } = process.env;
  return { seed: Number(PAGEWALK_SEED), numRuns: Number(PAGEWALK_CASES) };
}
