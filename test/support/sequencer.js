const { default: Sequencer } = require('@jest/test-sequencer');

const SLOWEST = /[\\/]test[\\/](faults[\\/]survival|model[\\/]model|first-run)/;

/** A fresh clone has no timings, and a slow file that starts last leaves the other workers idle. */
module.exports = class SlowestFirst extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => SLOWEST.test(b.path) - SLOWEST.test(a.path));
  }
};
