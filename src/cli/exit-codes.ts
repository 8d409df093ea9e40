/** These are a contract: scripts depend on them. */
export const EXIT = {
  complete: 0,
  firstPageFailed: 1,
  different: 1,
  badUsage: 2,
  incomplete: 3,
  finding: 4,
} as const;
