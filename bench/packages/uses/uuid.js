import { v4, v5, validate } from 'uuid';

validate(v4().toUpperCase());
v5('name', v5.DNS).trim();
v4().toFixed(); // wrong
v5(5, v5.DNS); // wrong
