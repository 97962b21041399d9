import chalk, { Chalk } from 'chalk';

chalk.red.bold('text').trim();
new Chalk({ level: 1 }).rgb(1, 2, 3)('text');
chalk.level = 2;
chalk.rde('text'); // wrong
chalk.hex(5); // wrong
