const [markup, result, warnings, copied] = ['#markup', '#result', '#warnings', '#copied'].map(
  (selector) => document.querySelector(selector),
);
const NONE = 'None.';

// The viewer tells authors of problems through the console.
for (const level of ['warn', 'error']) {
  const original = console[level];
  console[level] = (message, ...rest) => {
    original(message, ...rest);
    warnings.textContent = `${warnings.textContent === NONE ? '' : warnings.textContent}${message}\n`;
  };
}

function show() {
  warnings.textContent = NONE;
  copied.textContent = '';
  result.innerHTML = markup.value;
}

function embedCode() {
  const absolute = (_, name, url) => `${name}="${decodeURI(new URL(url, location.href).href)}"`;
  return [
    `<script type="module" src="${new URL('../dist/mapml.js', location.href)}"></script>`,
    '<style>map-viewer { display: block; height: 400px }</style>',
    markup.value.replace(/\b(src|tref)="([^"]+)"/g, absolute),
  ].join('\n');
}

let typing;
markup.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(show, 400);
});
document.querySelector('#copy').addEventListener('click', async () => {
  await navigator.clipboard.writeText(embedCode());
  copied.textContent = 'Copied. Change the addresses to where you will host the files.';
});
show();
