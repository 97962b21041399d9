import { greeting } from '@/greeting';
import settings from './settings.json';

function greet(show) {
  show(greeting(settings.name));
}

// Pass `null` for the function, and the build fails.
greet((text) => document.body.append(text));
