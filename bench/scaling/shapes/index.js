// Every family of generated input, by name.
'use strict';

/** @type {Record<string, import('./text').Family>} */
module.exports = {
  ...require('./expressions'),
  ...require('./statements'),
  ...require('./links'),
  ...require('./types'),
  ...require('./uses'),
  ...require('./projects'),
  ...require('./explosions'),
  ...require('./proofs'),
};
