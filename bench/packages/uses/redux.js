import { applyMiddleware, combineReducers, legacy_createStore as createStore } from 'redux';

const count = (state = 0, action) => (action.type === 'add' ? state + 1 : state);
const store = createStore(combineReducers({ count }), applyMiddleware(() => (next) => (action) => next(action)));
store.dispatch({ type: 'add' });
store.subscribe(() => store.getState().count)();
store.subscribe('listener'); // wrong
store.dispach({ type: 'add' }); // wrong
