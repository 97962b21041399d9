import semver, { SemVer } from 'semver';
import satisfies from 'semver/functions/satisfies.js';

semver.gt('1.0.0', new SemVer('0.1.0'));
semver.inc('1.0.0', 'minor')?.trim();
satisfies('1.0.0', '^1', { loose: true });
semver.inc('1.0.0', 'huge'); // wrong
semver.major('1.0.0').trim(); // wrong
