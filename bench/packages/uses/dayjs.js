import dayjs from 'dayjs';
import utc from 'dayjs/plugin/utc.js';

dayjs.extend(utc);
dayjs('2020-01-01').add(1, 'day').utc().format('YYYY').trim();
dayjs.utc().diff(new Date(), 'hours').toFixed();
dayjs().add(1, 'fortnight'); // wrong
dayjs().fromat(); // wrong
