import YAML, { isMap, parseDocument, stringify } from 'yaml';

YAML.parse('a: 1').a;
stringify({ a: 1 }, { indent: 4 }).trim();
const { contents, errors } = parseDocument('a: 1');
errors.map((error) => error.message.trim());
if (isMap(contents)) contents.items.length.toFixed();
YAML.parse(5); // wrong
parseDocument('', { prettyErrors: 'yes' }); // wrong
