import { Command, Option } from 'commander';

const program = new Command().name('tool').version('1.0.0').option('-p, --port <number>', 'the port', '80');
program.command('run <file>').addOption(new Option('--mode <mode>').choices(['a', 'b'])).action((file) => file);
program.parse(process.argv).opts().port;
program.description(5); // wrong
program.comand('x'); // wrong
