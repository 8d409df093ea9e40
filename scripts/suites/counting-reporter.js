const { writeFileSync } = require('node:fs');
const { reporters, Runner } = require('mocha');

/** The spec reporter, which also leaves its counts in the file that PAGEWALK_TEST_COUNTS names. */
module.exports = class CountingReporter extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once(Runner.constants.EVENT_RUN_END, () => {
      const { passes, failures, pending } = runner.stats;
      const counts = { passed: passes, failed: failures, skipped: pending };
      writeFileSync(process.env.PAGEWALK_TEST_COUNTS, JSON.stringify(counts));
    });
  }
};
