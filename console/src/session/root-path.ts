const script = document.querySelector<HTMLScriptElement>('script[type="module"]')!;

/** What a proxy puts before the wallet's paths, such as `/wallet`; without one it is empty. */
export const ROOT_PATH = new URL(script.src).pathname.replace(/\/admin\/assets\/[^/]+$/, '');

export const CONSOLE_PATH = `${ROOT_PATH}/admin`;

// The icon's address is relative to the first view, and a browser resolves it again at every other.
const icon = document.querySelector<HTMLLinkElement>('link[rel="icon"]');
icon?.setAttribute('href', icon.href);
