import { addDays, differenceInDays, format, parseISO } from 'date-fns';
import { de } from 'date-fns/locale';

const later = addDays(new Date(), 3);
format(later, 'yyyy', { locale: de }).trim();
differenceInDays(later, parseISO('2020-01-01')).toFixed();
later.getTime();
addDays(later, '3'); // wrong
format(later); // wrong
later.getTiem(); // wrong
