// Shows the page's own markup under the demo, as it was written rather than as scripts have left it.
const page = await (await fetch(location.pathname)).text();
const details = Object.assign(document.createElement('details'), { open: true });
const source = Object.assign(document.createElement('pre'), {
  tabIndex: 0,
  textContent: /<\/h1>\s*<p>[^]*?<\/p>([^]*)<\/main>/.exec(page)[1].trim(),
});
details.append(Object.assign(document.createElement('summary'), { textContent: 'Source' }), source);
document.querySelector('main').append(details);
