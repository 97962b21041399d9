import { createElement } from 'react';
import { createPortal, flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';

const root = createRoot(document.body, { identifierPrefix: 'app' });
root.render(createPortal(createElement('p', { id: 'a' }, 'text'), document.body));
flushSync(() => root.unmount());
renderToString(createElement('br')).trim();
createRoot('#app'); // wrong
root.rendr(null); // wrong
