import { sha256 } from '../../io/files/hash.js';

/** The page's only script: it saves a figure or its data. The byte-order mark tells a spreadsheet that a CSV is UTF-8. */
export const script = `
document.addEventListener('click', ({ target }) => {
  const format = target.dataset.save;
  if (!format) return;
  const figure = target.closest('figure');
  const [type, text] = format === 'svg'
    ? ['image/svg+xml', new XMLSerializer().serializeToString(figure.querySelector('svg'))]
    : ['text/csv', '\\ufeff' + figure.querySelector('template').content.textContent];
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: figure.dataset.name + '.' + format }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
});
`;

const scriptHash = btoa(sha256(script).replace(/../g, (byte) => String.fromCharCode(parseInt(byte, 16))));

/** The browser loads nothing from outside the file, and runs no other script. */
export const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'`;
