// Runs in the page, and shows our errors in Vite's overlay. Sending them as Vite's `error` message would not do: a
// page that shows an overlay at its first hot update reloads whole, and any later update closes the overlay.
/// <reference lib="dom" />
/// <reference types="vite/client" />

const TAG = 'vite-error-overlay';

/** @type {object | null} */
let error = null;
/** @type {(HTMLElement & { close(): void }) | undefined} */
let overlay;
let dismissed = false;

function hide() {
  // An overlay of ours that left the page without us was closed by the user.
  if (overlay && !overlay.isConnected) dismissed = true;
  overlay?.close();
  overlay = undefined;
}

function show() {
  const Overlay = customElements.get(TAG);
  if (!error || dismissed || !Overlay || document.querySelector(TAG)) return;
  overlay = document.body.appendChild(/** @type {NonNullable<typeof overlay>} */ (new Overlay(error)));
}

if (import.meta.hot) {
  import.meta.hot.on('millrace:error', (data) => {
    hide();
    [error, dismissed] = [data.error, false];
    show();
  });
  import.meta.hot.on('vite:beforeUpdate', hide);
  import.meta.hot.on('vite:error', hide);
  import.meta.hot.on('vite:afterUpdate', show);
  import.meta.hot.send('millrace:ask');
}
