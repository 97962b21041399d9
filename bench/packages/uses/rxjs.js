import { BehaviorSubject, combineLatest, filter, firstValueFrom, from, interval, map, of, switchMap } from 'rxjs';

const lengths = of('a', 'bc').pipe(map((text) => text.length), filter((length) => length > 1));
lengths.subscribe((length) => length.toFixed()).unsubscribe();
const count = new BehaviorSubject(0);
count.next(1);
combineLatest([count, from(['a'])]).subscribe({ next: ([number, text]) => text.repeat(number) });
(await firstValueFrom(interval(10).pipe(switchMap((tick) => of(tick))))).toFixed();
count.next('two'); // wrong
interval('fast'); // wrong
lengths.subscribe((length) => length.trim()); // wrong
