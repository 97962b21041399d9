import _, { chunk } from 'lodash';
import debounce from 'lodash/debounce.js';

const users = [{ name: 'Ada', age: 36 }];
chunk([1, 2, 3], 2)[0][0].toFixed();
_.map(users, (user) => user.name.length);
_.groupBy(users, 'age');
_.sortBy(users, ['age'])[0].name.trim();
_.pick(users[0], 'name').name.trim();
_.chain(users).filter((user) => user.age > 1).map('name').value();
_.get({ a: { b: 1 } }, 'a.b');
debounce(() => {}, 100).cancel();
chunk([1], 'two'); // wrong
_.uniq(users)[0].nmae; // wrong
_.capitalise('a'); // wrong
debounce(() => {}, 100, { leading: 'yes' }); // wrong
