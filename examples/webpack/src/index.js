import { greet } from '@/greet';
import settings from './settings.json';

// Pass `null` for the function, and the build fails.
greet(settings.name, (text) => document.body.append(text));
