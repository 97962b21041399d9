import React, { createContext, memo, useCallback, useContext, useEffect, useMemo, useReducer, useRef, useState } from 'react';

const Theme = createContext('light');
export function Counter({ label }) {
  const [count, setCount] = useState(0);
  const [user, setUser] = useState(null);
  const [items, setItems] = useState([]);
  const [total, add] = useReducer((sum, step) => sum + step, 0);
  const input = useRef(null);
  const doubled = useMemo(() => count * 2, [count]);
  const reset = useCallback(() => setCount(0), []);
  useEffect(() => {
    const timer = setInterval(() => setCount((old) => old + 1), 1000);
    setUser({ name: 'Ada' });
    setItems([...items, 1]);
    input.current?.focus();
    return () => clearInterval(timer);
  }, []);
  setCount('one'); // wrong
  doubled.toUpperCase(); // wrong
  useEffect(() => {}, 5); // wrong
  return (
    <Theme.Provider value="dark">
      <label className={useContext(Theme)} style={{ margin: 4 }} data-total={total} onClick={reset}>
        {label} {user?.name} {items.map((item) => <b key={item}>{item}</b>)}
        <input ref={input} onChange={(event) => add(event.target.value.length)} />
      </label>
    </Theme.Provider>
  );
}
export const Memoised = memo(Counter);
export const page = <><Memoised label="a" /><React.Suspense fallback={<i />}>text</React.Suspense></>;
export class Clock extends React.Component {
  state = { now: 0 };
  render() {
    return <time onClick={() => this.setState({ now: 1 })}>{this.props.zone}</time>;
  }
}
export const link = <a href={5} />; // wrong
export const typo = <dvi />; // wrong
export const handler = <input onKeyDown={(event) => event.kye} />; // wrong
