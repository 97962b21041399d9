import { z } from 'zod';

const User = z.object({ name: z.string().min(1), age: z.number().int().optional(), tags: z.array(z.string()) });
const user = User.parse({});
user.name.trim();
user.tags.map((tag) => tag.length);
const outcome = User.safeParse({});
if (outcome.success) outcome.data.name.trim();
z.enum(['a', 'b']).parse('a').trim();
User.extend({ id: z.string().transform((text) => text.length) }).parse({}).id.toFixed();
z.string().min('one'); // wrong
z.strng(); // wrong
user.nmae; // wrong
user.name.toFixed(); // wrong
