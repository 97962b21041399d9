import { Glob, glob, globSync } from 'glob';

(await glob('*.js', { ignore: ['a.js'], dot: true })).map((file) => file.trim());
globSync(['*.js'], { withFileTypes: true }).map((entry) => entry.fullpath());
for await (const file of new Glob('*.js', {})) file.trim();
glob(5); // wrong
globSync('*.js', { dot: 'yes' }); // wrong
