import { customAlphabet, nanoid } from 'nanoid';

nanoid(10).trim();
customAlphabet('abc', 5)().trim();
nanoid('ten'); // wrong
customAlphabet(5); // wrong
